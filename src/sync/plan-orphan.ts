import { contentHash } from "./content-hash.js";
import { lookAt, type DiskFile } from "./disk/look-at.js";
import type { FileRecord } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";
import type { FilePlan } from "./plan-file.js";

async function isUnedited(path: string, { bytes }: DiskFile, record: FileRecord): Promise<boolean> {
  const text = bytes.toString();
  if (contentHash(text) === record.hash) return true;
  return record.text !== undefined && (await import("./recorded-module.js")).isAsRecorded(path, text, record);
}

/** A file that was generated and no longer is. A kept one stays on record, to be merged if its table returns. */
export async function planOrphan(folder: OutputFolder, path: string, record: FileRecord): Promise<FilePlan> {
  const { entity } = record;
  const before = lookAt(folder.path, path);
  if (before.kind === "missing") return { file: { path, outcome: "unchanged" }, entity, isForgotten: true };
  if (!record.kept && before.kind === "file" && (await isUnedited(path, before, record))) {
    return { file: { path, outcome: "deleted", before }, entity };
  }
  return { file: { path, outcome: "kept" }, entity, record: { ...record, kept: true } };
}

import { contentHash } from "./content-hash.js";
import { lookAt, type DiskFile } from "./disk/paths.js";
import { importedFiles, importsOnDisk, withoutExtension } from "./imported-files.js";
import type { FileRecord } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";
import type { FilePlan } from "./plan-file.js";
import { codeFilesIn } from "./survey-folder.js";

async function isUnedited(path: string, { bytes }: DiskFile, record: FileRecord): Promise<boolean> {
  const text = bytes.toString();
  if (contentHash(text) === record.hash) return true;
  return record.text !== undefined && (await import("./recorded-module.js")).isAsRecorded(path, text, record);
}

/** A file of a table that is gone, and whose place and base are needed if the table returns. */
export interface WaitingFile {
  readonly table: string;
  /** Where the user has it. */
  readonly foundAt: string;
}

/** A file that was generated and no longer is. A kept one stays on record, to be merged if its table returns. */
export async function planOrphan(
  folder: OutputFolder,
  recordedAs: string,
  record: FileRecord,
  waiting: WaitingFile | undefined,
): Promise<FilePlan> {
  const { entity } = record;
  const path = waiting?.foundAt ?? recordedAs;
  const waitsFor = waiting?.table ?? record.waitsFor;
  const generatedAs = record.generatedAs ?? (path === recordedAs ? undefined : recordedAs);
  const kept: FileRecord = { ...record, kept: true, waitsFor, generatedAs };
  const withoutFile = { entity, record: waitsFor === undefined ? undefined : kept };
  const before = lookAt(folder.path, path);
  if (before.kind === "missing")
    return { ...withoutFile, file: { path, outcome: "unchanged" }, isForgotten: true };
  if (!record.kept && before.kind === "file" && (await isUnedited(path, before, record)))
    return { ...withoutFile, file: { path, outcome: "deleted", before } };
  return { file: { path, outcome: "kept" }, entity, record: kept };
}

/**
 * Spares the support code that the schema no longer needs while an edit, the data source or a file of the user's
 * imports it. It stays on record as generated, and so goes once nothing does.
 */
export function keepImported(folder: OutputFolder, plans: readonly FilePlan[]): readonly FilePlan[] {
  const unneeded = new Map(
    plans
      .filter(({ file, entity }) => file.outcome === "deleted" && entity === undefined)
      .map(({ file }) => [withoutExtension(file.path), file.path]),
  );
  if (unneeded.size === 0) return plans;
  const planned = new Map(plans.map(({ file }) => [file.path, file]));
  const staying = new Set(
    codeFilesIn(folder.path).filter((path) => planned.get(path)?.outcome !== "deleted"),
  );
  const importers = new Map<string, string>();
  // The set grows while it is read.
  for (const path of staying) {
    const text = planned.get(path)?.after;
    const imports = text === undefined ? importsOnDisk(folder.path, path) : importedFiles(path, text);
    for (const name of imports ?? []) {
      const imported = unneeded.get(name);
      if (imported === undefined || staying.has(imported)) continue;
      importers.set(imported, path);
      staying.add(imported);
    }
  }
  return plans.map((plan) => {
    const { path } = plan.file;
    const importedBy = importers.get(path);
    const record = folder.manifest?.files.get(path);
    return importedBy ? { file: { path, outcome: "kept" }, entity: undefined, record, importedBy } : plan;
  });
}

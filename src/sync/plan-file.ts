import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { contentHash, encodedLike, withoutEncoding } from "./content-hash.js";
import { backupPath, lookAt, type DiskFile } from "./disk/paths.js";
import { isTypeScript, type GeneratedFile } from "./generated-file.js";
import { packText, type FileRecord } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";
import type { Change, Conflict, PlannedFile } from "./sync-plan.js";
import { bothChanged, inTheWay, type Reconciled, type Versions } from "./whole-conflict.js";

/** Decides what becomes of a file that is on disk. Loads the parser only if hashes cannot tell. */
async function reconcile(versions: Versions): Promise<Reconciled> {
  const { file, text, current, base, record } = versions;
  const hash = contentHash(current);
  if (hash === record.hash) return {};
  const isUnedited = hash === base?.hash;
  if (isUnedited && file.mode !== "merge") return { text: encodedLike(current, await text()) };
  if (record.text !== undefined)
    return (await import("./reconcile-code.js")).reconcileCode(versions, isUnedited);
  if (!base) return inTheWay(versions);
  return base.hash === record.hash ? {} : bothChanged(versions);
}

export interface FilePlan {
  readonly file: PlannedFile;
  readonly entity: string | undefined;
  /** What the next manifest says of the file. */
  readonly record?: FileRecord;
  readonly changes?: readonly Change[] | undefined;
  readonly conflicts?: readonly Conflict[];
  /** The file that still imports this one, which would otherwise be deleted. */
  readonly importedBy?: string;
  /** Neither generated nor on disk any more. */
  readonly isForgotten?: boolean;
}

interface FileOptions {
  /** Its path in the manifest, which may differ in case. */
  readonly recordedAs: string;
  readonly force: boolean;
}

async function recordOf(file: GeneratedFile, text: string, old: FileRecord | undefined): Promise<FileRecord> {
  const { path, inputs, entity } = file;
  const hash = contentHash(text);
  if (!isTypeScript(file)) return { hash, inputs, entity };
  if (hash === old?.hash && old.text !== undefined) return { hash, inputs, entity, text: old.text };
  if (!file.isKnownToParse)
    (await import("./syntax/read-module.js")).readGeneratedModule(path, withoutEncoding(text));
  return { hash, inputs, entity, text: packText(text) };
}

/** The file as it lies on disk, under its former name or its own. */
function findFile(
  folder: string,
  path: string,
  recordedAs: string,
): { disk?: DiskFile; renamedFrom?: string } {
  const entry = lookAt(folder, path);
  if (entry.kind === "obstacle") {
    throw new TablewrightError(`Cannot write ${path}: ${entry.problem}.`, {
      hint: "Move it out of the way. Tablewright replaces only plain files inside the output folder.",
    });
  }
  const former = recordedAs === path ? undefined : lookAt(folder, recordedAs);
  if (former?.kind === "file") return { disk: former, renamedFrom: recordedAs };
  return entry.kind === "file" ? { disk: entry } : {};
}

export async function planFile(
  folder: OutputFolder,
  file: GeneratedFile,
  { recordedAs, force }: FileOptions,
): Promise<FilePlan> {
  const { path, entity } = file;
  const unchanged: PlannedFile = { path, outcome: "unchanged" };
  if (file.mode === "once" && lookAt(folder.path, path).kind !== "missing")
    return { file: unchanged, entity };

  const { disk, renamedFrom } = findFile(folder.path, path, recordedAs);
  const base = folder.manifest?.files.get(recordedAs);
  let made: string | undefined;
  const text = async (): Promise<string> => (made ??= await file.text());
  const isCurrent = base !== undefined && file.inputs !== undefined && file.inputs === base.inputs;
  const record = isCurrent ? { ...base, kept: undefined } : await recordOf(file, await text(), base);
  if (!disk) {
    const created: PlannedFile = { path, outcome: "created", after: await text() };
    return file.mode === "once" ? { file: created, entity } : { file: created, entity, record };
  }

  const { bytes } = disk;
  const current = bytes.toString();
  const result = await reconcile({ folder, file, text, bytes, current, base, record, force });
  const { conflicts = [], changes } = result;
  if (conflicts.length > 0 && !force) return { file: unchanged, entity, record, conflicts };
  const after = result.text ?? current;
  if (after === current && renamedFrom === undefined) return { file: unchanged, entity, record };
  const backup = conflicts.length > 0 ? backupPath(folder.path, path) : undefined;
  return {
    file: { path, outcome: "updated", before: disk, after, renamedFrom, backup },
    entity,
    record,
    changes,
  };
}

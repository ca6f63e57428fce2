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
  readonly record?: FileRecord | undefined;
  readonly changes?: readonly Change[] | undefined;
  readonly conflicts?: readonly Conflict[];
  /** The file that still imports this one, which would otherwise be deleted. */
  readonly importedBy?: string;
  /** Neither generated nor on disk any more. */
  readonly isForgotten?: boolean;
}

interface FileOptions {
  /** Its path in the manifest. */
  readonly recordedAs: string;
  readonly force: boolean;
  /** That of a new file. */
  readonly lineEnd: () => string;
  /** The setting that this run changes, if the manifest shows one. */
  readonly changedSetting: string | undefined;
}

/** What a conflict blames for the change to the generated text. */
function causeOf(
  { facts }: GeneratedFile,
  base: FileRecord | undefined,
  changedSetting: string | undefined,
): string {
  if (changedSetting !== undefined) return `the change of ${changedSetting}`;
  if (!facts) return "the schema";
  if (base?.facts === undefined) return "the schema or a setting";
  return base.facts === facts()?.facts ? "a setting or a new version of Tablewright" : "the schema";
}

async function recordOf(file: GeneratedFile, text: string, old: FileRecord | undefined): Promise<FileRecord> {
  const { path, inputs, entity, generatedAs } = file;
  const record = { hash: contentHash(text), inputs, entity, generatedAs };
  if (!isTypeScript(file)) return record;
  if (record.hash === old?.hash && old.text !== undefined) return { ...record, text: old.text };
  if (!file.isKnownToParse)
    (await import("./syntax/read-module.js")).readGeneratedModule(path, withoutEncoding(text));
  return { ...record, text: packText(text) };
}

/** The file as it lies on disk, under its former name or its own. */
function findFile(
  folder: OutputFolder,
  path: string,
  foundAt: string,
): { disk?: DiskFile; renamedFrom?: string } {
  const entry = folder.look(path);
  if (entry.kind === "obstacle") {
    throw new TablewrightError(`Cannot write ${path}: ${entry.problem}.`, {
      hint: "Move it out of the way. Tablewright replaces only plain files inside the output folder.",
    });
  }
  const former = foundAt === path ? undefined : folder.look(foundAt);
  if (former?.kind !== "file") return entry.kind === "file" ? { disk: entry } : {};
  if (entry.kind === "file" && entry.stats.ino !== former.stats.ino) {
    throw new TablewrightError(`${foundAt} is to become ${path}, and another file is there.`, {
      hint: "Move that file away. If two files are to swap names, rename one at a time.",
    });
  }
  return { disk: former, renamedFrom: foundAt };
}

export async function planFile(
  folder: OutputFolder,
  file: GeneratedFile,
  { recordedAs, force, lineEnd, changedSetting }: FileOptions,
): Promise<FilePlan> {
  const { path, entity, lineage } = file;
  const unchanged: PlannedFile = { path, outcome: "unchanged" };
  if (file.mode === "once" && lookAt(folder.path, path).kind !== "missing")
    return { file: unchanged, entity };

  const { disk, renamedFrom } = findFile(folder, path, lineage?.foundAt ?? recordedAs);
  const recorded = folder.manifest?.files.get(recordedAs);
  let made: string | undefined;
  const text = async (): Promise<string> => (made ??= await file.text());
  const isCurrent = recorded !== undefined && file.inputs !== undefined && file.inputs === recorded.inputs;
  const record = isCurrent
    ? { ...recorded, kept: undefined, waitsFor: undefined }
    : await recordOf(file, await text(), recorded);
  if (!disk) {
    const created: PlannedFile = {
      path,
      outcome: "created",
      after: encodedLike(lineEnd(), lineage?.current ?? (await text())),
    };
    return file.mode === "once" ? { file: created, entity } : { file: created, entity, record };
  }

  const { bytes } = disk;
  const onDisk = bytes.toString();
  const current = lineage?.current ?? onDisk;
  const base =
    lineage?.base === undefined
      ? recorded
      : { hash: contentHash(lineage.base), text: packText(lineage.base) };
  const cause = base?.hash === record.hash ? "" : causeOf(file, recorded, changedSetting);
  const result = await reconcile({ folder, file, text, bytes, current, base, record, force, cause });
  const { conflicts = [], changes } = result;
  if (conflicts.length > 0 && !force) return { file: unchanged, entity, record, conflicts };
  const after = result.text ?? current;
  if (after === onDisk && renamedFrom === undefined) return { file: unchanged, entity, record };
  const backup = conflicts.length > 0 ? backupPath(folder.path, path) : undefined;
  return {
    file: { path, outcome: "updated", before: disk, after, renamedFrom, backup },
    entity,
    record,
    changes,
  };
}

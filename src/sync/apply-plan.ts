import { chmodSync, mkdirSync, renameSync, unlinkSync, writeFileSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { checkpoint } from "./checkpoint.js";
import { bytesHash } from "./content-hash.js";
import { lookAt, type DiskFile } from "./disk/paths.js";
import { clearStaging, settleStaging, stagingOf, writeAtomically, type Staging } from "./disk/staging.js";
import { removeEmptyFolders } from "./disk/work-folder.js";
import type { OutputFolder } from "./output-folder.js";
import type { Conflict, PlannedFile, SyncPlan } from "./sync-plan.js";

const maxLines = 40;

function side(title: string, code: string | undefined): string[] {
  if (code === undefined) return [];
  const lines = code.trimEnd().split(/\r?\n/);
  const shown = lines.slice(0, maxLines).map((line) => `    ${line}`.trimEnd());
  if (lines.length > maxLines) shown.push(`    ... ${lines.length - maxLines} more lines`);
  return [`  ${title}:`, ...shown];
}

function describeConflict({ path, line, reason, yours, generated }: Conflict): string {
  const place = line === undefined ? path : `${path}:${line}`;
  return [`${place}: ${reason}`, ...side("yours", yours), ...side("generated", generated)].join("\n");
}

interface Write {
  readonly path: string;
  readonly content: string | Buffer;
  readonly before?: DiskFile | undefined;
  readonly renamedFrom?: string | undefined;
}

function backupOf({ backup, before }: PlannedFile): Write[] {
  return backup !== undefined && before ? [{ path: backup, content: before.bytes }] : [];
}

function writeOf({ path, after, before, renamedFrom }: PlannedFile): Write[] {
  return after === undefined ? [] : [{ path, content: after, before, renamedFrom }];
}

function checkUntouched(folder: string, { path, before, renamedFrom }: Omit<Write, "content">): void {
  const now = lookAt(folder, renamedFrom ?? path);
  if (before ? now.kind === "file" && now.bytes.equals(before.bytes) : now.kind === "missing") return;
  throw new TablewrightError(`${join(folder, renamedFrom ?? path)} changed while Tablewright was running.`, {
    hint: "It was left as it is. Run again.",
  });
}

function stage(path: string, content: string | Buffer, replaced: Stats | undefined): void {
  writeFileSync(path, content);
  if (replaced) chmodSync(path, replaced.mode & 0o777);
}

function replace(folder: string, write: Write, stagedFile: string): void {
  const target = join(folder, write.path);
  checkUntouched(folder, write);
  if (write.path.includes("/")) mkdirSync(dirname(target), { recursive: true });
  if (write.renamedFrom !== undefined) renameSync(join(folder, write.renamedFrom), target);
  renameSync(stagedFile, target);
}

/** Nothing here waits, so that Ctrl-C comes before all of it or after. */
function commit(folder: string, plan: SyncPlan, writes: readonly Write[], staging: Staging): void {
  const deleted = plan.files.filter(({ outcome }) => outcome === "deleted");
  for (const file of [...writes, ...deleted]) checkUntouched(folder, file);
  const journal = writes.map(({ path, renamedFrom, before }) => {
    return { path, renamedFrom, before: before && bytesHash(before.bytes) };
  });
  writeAtomically(staging, staging.journal, JSON.stringify(journal));
  for (const [index, write] of writes.entries()) replace(folder, write, staging.file(index));
  for (const file of deleted) {
    checkUntouched(folder, file);
    unlinkSync(join(folder, file.path));
    removeEmptyFolders(dirname(join(folder, file.path)), folder);
  }
  if (plan.manifest) renameSync(staging.manifest, join(folder, plan.manifest.path));
  clearStaging(staging);
}

function cleanUp(folder: OutputFolder): void {
  try {
    if (folder.lock?.isHeld()) settleStaging(folder.path, folder.manifest);
  } catch {
    // The journal stays, and the next run settles it.
  }
}

/** Stages every file, then renames each into place, the manifest last. A plan with conflicts is refused. */
export async function applyPlan(
  folder: OutputFolder,
  plan: SyncPlan,
  { signal }: { readonly signal?: AbortSignal | undefined } = {},
): Promise<void> {
  if (plan.conflicts.length > 0) {
    const conflicts = plan.conflicts.map(describeConflict).join("\n\n");
    throw new TablewrightError(`Nothing was written, because of conflicts.\n\n${conflicts}`, {
      hint: "Make your version agree, or run with --force to take the generated one and save yours as .orig.",
    });
  }
  if (!plan.changesFiles) return;
  const checkLock = (): void => {
    if (folder.lock?.isHeld()) return;
    throw new TablewrightError(`This run does not hold the lock on ${folder.path}.`, { hint: "Run again." });
  };
  const backups = [...plan.files, ...(plan.manifest ? [plan.manifest] : [])].flatMap(backupOf);
  const writes = [...backups, ...plan.files.flatMap(writeOf)];
  const staging = stagingOf(folder.path);
  const pause = checkpoint(signal);
  try {
    checkLock();
    mkdirSync(staging.folder);
    for (const [index, { content, before }] of writes.entries()) {
      await pause();
      stage(staging.file(index), content, before?.stats);
    }
    if (plan.manifest?.after !== undefined) stage(staging.manifest, plan.manifest.after, undefined);
    await pause();
    checkLock();
    commit(folder.path, plan, writes, staging);
  } catch (cause) {
    cleanUp(folder);
    if (codeOf(cause) === undefined) throw cause;
    throw new TablewrightError(`Cannot write to ${folder.path}: ${messageOf(cause)}`, {
      hint: "No edit is lost. Check the free space and the permissions, and run again to finish.",
      cause,
    });
  }
}

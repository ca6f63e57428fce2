import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTextFile } from "../../files/read-text-file.js";
import { bytesHash } from "../content-hash.js";
import { manifestName, type Manifest } from "../manifest.js";
import { printManifest } from "../print-manifest.js";
import { manifestKind, readManifest } from "../read-manifest.js";
import { lookAt } from "./paths.js";
import { workFolderOf } from "./work-folder.js";

/** A file that a run set out to replace. Its place in the journal is the name of its staged file. */
export interface JournalEntry {
  readonly path: string;
  readonly renamedFrom?: string | undefined;
  /** The `bytesHash` of what it replaces. */
  readonly before?: string | undefined;
}

export interface Staging {
  readonly folder: string;
  readonly manifest: string;
  /** Exists only once everything is staged, and so marks a run that began to replace files. */
  readonly journal: string;
  readonly file: (index: number) => string;
}

export function stagingOf(outputFolder: string): Staging {
  const folder = join(workFolderOf(outputFolder), "staged");
  return {
    folder,
    manifest: join(folder, "manifest"),
    journal: join(folder, "journal"),
    file: (index) => join(folder, String(index)),
  };
}

export function writeAtomically(staging: Staging, path: string, text: string): void {
  const draft = join(staging.folder, "draft");
  writeFileSync(draft, text);
  renameSync(draft, path);
}

/** The journal goes first: without it, a missing staged file means nothing. */
export function clearStaging(staging: Staging): void {
  rmSync(staging.journal, { force: true });
  rmSync(staging.folder, { recursive: true, force: true });
}

function wasReplaced(folder: string, { path, before }: JournalEntry, stagedFile: string): boolean {
  if (existsSync(stagedFile)) return false;
  // The user may have put the old file back since, from version control.
  const entry = lookAt(folder, path);
  return entry.kind === "file" && bytesHash(entry.bytes) !== before;
}

/**
 * The true manifest after a run that stopped halfway: new records for the files that it replaced, old ones for
 * the rest. Undefined if there was no such run.
 */
export function recoverManifest(folder: string, saved: Manifest | undefined): Manifest | undefined {
  const staging = stagingOf(folder);
  if (!existsSync(staging.journal) || !existsSync(staging.manifest)) return undefined;
  const intended = readManifest(staging.manifest);
  const journal = JSON.parse(readTextFile(staging.journal, manifestKind)) as JournalEntry[];
  const files = new Map(saved?.files);
  let isBegun = false;
  for (const [index, entry] of journal.entries()) {
    const record = intended.files.get(entry.path);
    if (!record || !wasReplaced(folder, entry, staging.file(index))) continue;
    if (entry.renamedFrom !== undefined) files.delete(entry.renamedFrom);
    files.set(entry.path, record);
    isBegun = true;
  }
  return isBegun ? { ...intended, files } : undefined;
}

/** Saves what a stopped run did get done, after which its staged files are of no more use. */
export function settleStaging(folder: string, saved: Manifest | undefined): void {
  const staging = stagingOf(folder);
  const recovered = recoverManifest(folder, saved);
  if (recovered) writeAtomically(staging, join(folder, manifestName), printManifest(recovered));
  clearStaging(staging);
}

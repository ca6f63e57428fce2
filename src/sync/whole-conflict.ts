import { isUtf8 } from "node:buffer";
import { encodedLike, withoutEncoding } from "./content-hash.js";
import type { GeneratedFile } from "./generated-file.js";
import { manifestName, type FileRecord } from "./manifest.js";
import type { OutputFolder } from "./output-folder.js";
import type { Change, Conflict } from "./sync-plan.js";

/** All that is known of a file that is both generated and on disk. */
export interface Versions {
  readonly folder: OutputFolder;
  readonly file: GeneratedFile;
  readonly text: () => Promise<string>;
  /** The user's file, and the same as text. */
  readonly bytes: Buffer;
  readonly current: string;
  /** What the last run generated, and what this one does. */
  readonly base: FileRecord | undefined;
  readonly record: FileRecord;
  readonly force: boolean;
  /** What changed the generated text, such as `the schema`. */
  readonly cause: string;
}

export interface Reconciled {
  /** With the generated side of each conflict. Absent if the file stays as it is. */
  readonly text?: string | undefined;
  readonly changes?: readonly Change[];
  readonly conflicts?: readonly Conflict[];
}

/** A conflict over a whole file, shown from the first line that differs to the last. */
export async function wholeConflict(
  { file, text, bytes, current }: Versions,
  reason: string,
): Promise<Reconciled> {
  const yours = withoutEncoding(current).split("\n");
  const generated = withoutEncoding(await text()).split("\n");
  let start = 0;
  while (start < Math.min(yours.length, generated.length) - 1 && yours[start] === generated[start]) start++;
  const room = Math.min(yours.length, generated.length) - start - 1;
  let common = 0;
  while (common < room && yours.at(-1 - common) === generated.at(-1 - common)) common++;
  const excerpt = (lines: string[]): string => lines.slice(start, lines.length - common).join("\n");
  const sides = isUtf8(bytes)
    ? { line: start + 1, yours: excerpt(yours), generated: excerpt(generated) }
    : {};
  return { text: encodedLike(current, await text()), conflicts: [{ path: file.path, reason, ...sides }] };
}

export function inTheWay(versions: Versions): Promise<Reconciled> {
  const reason = versions.folder.manifest
    ? "A file is in the way that Tablewright did not generate. Move or rename it."
    : `A file is in the way, and ${manifestName} is missing, so your edits cannot be told from generated ` +
      "code. Restore the manifest from version control, or move the file.";
  return wholeConflict(versions, reason);
}

export function bothChanged(versions: Versions): Promise<Reconciled> {
  return wholeConflict(versions, "You edited this file, and its generated content changed too.");
}

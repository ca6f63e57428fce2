import { isUtf8 } from "node:buffer";
import { contentHash, encodedLike, withoutEncoding } from "./content-hash.js";
import type { GeneratedFile } from "./generated-file.js";
import { manifestName, type FileRecord } from "./manifest.js";
import type { Change, Conflict } from "./sync-plan.js";

export interface Versions {
  readonly file: GeneratedFile;
  readonly text: () => Promise<string>;
  /** The user's file. */
  readonly bytes: Buffer;
  /** What the last run generated, and what this one does. */
  readonly base: FileRecord | undefined;
  readonly record: FileRecord;
  readonly hasManifest: boolean;
  readonly force: boolean;
}

export interface Reconciled {
  /** With the generated side of each conflict. Absent if the file stays as it is. */
  readonly text?: string | undefined;
  readonly changes?: readonly Change[];
  readonly conflicts?: readonly Conflict[];
}

/** A conflict over a whole file, shown from the first line that differs to the last. */
async function wholeConflict({ file, text, bytes }: Versions, reason: string): Promise<Reconciled> {
  const current = bytes.toString();
  const yours = withoutEncoding(current).split("\n");
  const generated = withoutEncoding(await text()).split("\n");
  const start = Math.max(
    0,
    yours.findIndex((line, index) => line !== generated[index]),
  );
  const room = Math.min(yours.length, generated.length) - start - 1;
  let common = 0;
  while (common < room && yours.at(-1 - common) === generated.at(-1 - common)) common++;
  const excerpt = (lines: string[]): string => lines.slice(start, lines.length - common).join("\n");
  const sides = isUtf8(bytes)
    ? { line: start + 1, yours: excerpt(yours), generated: excerpt(generated) }
    : {};
  return { text: encodedLike(current, await text()), conflicts: [{ path: file.path, reason, ...sides }] };
}

function inTheWay({ hasManifest }: Versions): string {
  return hasManifest
    ? "A file is in the way that Tablewright did not generate. Move or rename it."
    : `A file is in the way, and ${manifestName} is missing, so your edits cannot be told from generated ` +
        "code. Restore the manifest from version control, or move the file.";
}

/** Decides what becomes of a file that is on disk. */
export async function reconcile(versions: Versions): Promise<Reconciled> {
  const { file, text, bytes, base, record } = versions;
  const current = bytes.toString();
  const hash = contentHash(current);
  if (hash === record.hash && (!base || base.hash === hash)) return {};
  if (!base) return wholeConflict(versions, inTheWay(versions));
  if (base.hash === record.hash) return {};
  if (hash === base.hash) return { text: encodedLike(current, await text()) };
  return wholeConflict(versions, `You edited ${file.path}, and its generated content changed too.`);
}

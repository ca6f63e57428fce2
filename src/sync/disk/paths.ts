import { lstatSync, readFileSync, type Stats } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";

/** Relative and plain, and clear of Tablewright's own files. Backslashes and colons would escape on Windows. */
export function isSafePath(path: string): boolean {
  if (/[\\:\0]/.test(path) || /^\.tablewright(\.json$|-work(\/|$))/i.test(path)) return false;
  return path.split("/").every((segment) => !/^[. ]*$/.test(segment));
}

/** A free name beside the file, with an ending that no compiler picks up. */
export function backupPath(folder: string, path: string): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? `${path}.orig` : `${path}.${number}.orig`;
    if (!statsOf(join(folder, candidate))) return candidate;
  }
}

export interface DiskFile {
  readonly kind: "file";
  readonly bytes: Buffer;
  readonly stats: Stats;
}

/** What lies at a path. An obstacle is anything that cannot be replaced without the risk of leaving the folder. */
export type DiskEntry =
  DiskFile | { readonly kind: "missing" } | { readonly kind: "obstacle"; readonly problem: string };

export const statsOf = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

function look(folder: string, path: string): DiskEntry {
  let walked = "";
  for (const segment of path.split("/")) {
    walked += walked ? `/${segment}` : segment;
    const location = join(folder, walked);
    const stats = statsOf(location);
    if (!stats) break;
    if (stats.isSymbolicLink()) return { kind: "obstacle", problem: `${location} is a symbolic link` };
    if (walked === path) {
      if (stats.isFile()) return { kind: "file", bytes: readFileSync(location), stats };
      return { kind: "obstacle", problem: `${location} is not a plain file` };
    }
    if (!stats.isDirectory()) return { kind: "obstacle", problem: `${location} is not a folder` };
  }
  return { kind: "missing" };
}

/** Reads a file of the output folder without following a link at any step. */
export function lookAt(folder: string, path: string): DiskEntry {
  try {
    return look(folder, path);
  } catch (cause) {
    throw new TablewrightError(`Cannot read ${join(folder, path)}: ${messageOf(cause)}`, {
      hint: "Check the permissions of the file and its folders.",
      cause,
    });
  }
}

import { closeSync, openSync, readSync, statSync, type Stats } from "node:fs";
import { codeOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** The start of a file, or nothing if it cannot be read, which whoever opens it next will report. */
export function firstBytes(path: string, count: number): Buffer {
  const bytes = Buffer.alloc(count);
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    return bytes.subarray(0, readSync(file, bytes));
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export const sourceHint =
  "A source is a URL (postgres://, mysql://, mssql://), a keyword string, or the path of a SQLite file or a snapshot.";

/** `user:secret@db/shop` is a connection string with no scheme, and must not be repeated as a path. */
function mayHoldPassword(text: string): boolean {
  return /[:=;]|[^/\\]@/.test(text.replace(/^[a-z]:[/\\]/i, ""));
}

/** Refuses anything but an ordinary file with something in it. `given` is the path as the user wrote it. */
export function checkFile(path: string, given: string): Stats {
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch (error) {
    if (mayHoldPassword(given)) {
      throw new TablewrightError(
        "The source is neither an existing file nor a known form of connection string. It is not shown, as it may hold a password.",
        { hint: sourceHint },
      );
    }
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") {
      throw new TablewrightError(`The file ${path} does not exist.`, { hint: sourceHint });
    }
    throw new TablewrightError(`The file ${path} cannot be opened (${codeOf(error)}).`, {
      hint: "Check the path and the permissions of its folders.",
    });
  }
  if (!stats.isFile()) {
    const kind = stats.isDirectory() ? "a folder" : "a pipe or a device";
    throw new TablewrightError(`${path} is ${kind}, not a file.`, { hint: sourceHint });
  }
  if (stats.size === 0) {
    throw new TablewrightError(`The file ${path} is empty.`, {
      hint: "Check the path: other programs leave an empty file behind when they open a database that is not there.",
    });
  }
  return stats;
}

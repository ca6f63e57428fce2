import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { firstBytes } from "../introspect/check-file.js";

/** A kind of file that `--out` may replace. */
export interface FileKind {
  /** As in "is not a snapshot". */
  readonly description: string;
  readonly beginsSo: (start: string) => boolean;
}

/** A slip of the hand could name the database itself, or package.json. */
export function refuseOtherFile(path: string, { description, beginsSo }: FileKind): void {
  if (!existsSync(path)) return;
  const stats = statSync(path);
  // PowerShell's `>` writes UTF-16, with a byte order mark.
  const start = (): string =>
    firstBytes(path, 1024)
      .toString("latin1")
      .replace(/^(\xff\xfe|\xef\xbb\xbf)|[\0\r]/g, "");
  if (stats.isFile() && (stats.size === 0 || beginsSo(start()))) return;
  throw new TablewrightError(`${path} exists and is not ${description}.`, {
    hint: "Give --out another file.",
  });
}

export function replaceFile(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, text);
    renameSync(temporary, path);
  } catch (cause) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new TablewrightError(`Cannot write ${path}: ${messageOf(cause)}`, { cause });
  }
}

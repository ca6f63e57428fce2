import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** Writes files by absolute path, or none of them if one would replace something else. */
export function writeNewFiles(files: ReadonlyMap<string, string>): void {
  try {
    const missing = [...files].filter(([path, text]) => {
      if (!existsSync(path)) return true;
      if (readFileSync(path, "utf8") === text) return false;
      throw new TablewrightError(`${path} exists already, and nothing was written.`, {
        hint: "Move it away if you want a fresh copy.",
      });
    });
    for (const [path, text] of missing) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
    }
  } catch (cause) {
    if (cause instanceof TablewrightError) throw cause;
    throw new TablewrightError(`Cannot write: ${messageOf(cause)}`, { cause });
  }
}

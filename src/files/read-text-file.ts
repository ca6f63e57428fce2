import { readFileSync, statSync } from "node:fs";
import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { decodeText } from "./decode-text.js";

export const mebibyte = 1024 * 1024;

export interface TextFileKind {
  /** For messages: `config file`, `snapshot`. */
  readonly what: string;
  readonly maxBytes: number;
}

function readBytes(path: string, name: string, maxBytes: number): Buffer {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new TablewrightError(`${name} is a folder, not a file.`);
  if (stats.size > maxBytes) {
    throw new TablewrightError(`${name} is larger than the limit of ${maxBytes / mebibyte} MiB.`, {
      hint: "Check that it is the file you meant.",
    });
  }
  return readFileSync(path);
}

/** The one way in for text that people edit: it bounds the size, decodes, and explains what went wrong. */
export function readTextFile(path: string, { what, maxBytes }: TextFileKind): string {
  const name = `The ${what} ${path}`;
  try {
    return decodeText(readBytes(path, name, maxBytes), name);
  } catch (cause) {
    if (cause instanceof TablewrightError) throw cause;
    const problem = codeOf(cause) === "ENOENT" ? "does not exist" : `cannot be read: ${messageOf(cause)}`;
    throw new TablewrightError(`${name} ${problem}.`, { cause });
  }
}

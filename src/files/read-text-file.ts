import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** UTF-16 shows by its byte-order mark or, without one, by the zero half of its first ASCII character. */
function encodingOf(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

function firstBadLine(bytes: Buffer): number {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))) + 1;
}

/** Text as editors save it, with or without a byte-order mark, with every line end as `\n`. */
function decodeText(bytes: Buffer, name: string, isLossy: boolean): string {
  const encoding = encodingOf(bytes);
  const hint = "Save it as UTF-8.";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: !isLossy }).decode(bytes);
  } catch (cause) {
    const where = encoding === "utf-8" ? ` (line ${firstBadLine(bytes)})` : "";
    throw new TablewrightError(`${name} is not valid ${encoding.toUpperCase()}${where}.`, { hint, cause });
  }
  if (text.includes("\0")) {
    throw new TablewrightError(`${name} is not UTF-8 or UTF-16 text: it holds NUL characters.`, { hint });
  }
  return text.replace(/\r\n?/g, "\n");
}

export const mebibyte = 1024 * 1024;

export interface TextFileKind {
  /** For messages: `config file`, `snapshot`. */
  readonly what: string;
  readonly maxBytes: number;
  /** Bytes that are not valid become U+FFFD, for a file of which the caller needs only a part. */
  readonly isLossy?: boolean;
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
export function readTextFile(path: string, { what, maxBytes, isLossy = false }: TextFileKind): string {
  const name = `The ${what} ${path}`;
  try {
    return decodeText(readBytes(path, name, maxBytes), name, isLossy);
  } catch (cause) {
    if (cause instanceof TablewrightError) throw cause;
    const problem = codeOf(cause) === "ENOENT" ? "does not exist" : `cannot be read: ${messageOf(cause)}`;
    throw new TablewrightError(`${name} ${problem}.`, { cause });
  }
}

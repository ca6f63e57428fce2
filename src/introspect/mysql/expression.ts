import { isUtf8 } from "node:buffer";
import { tokenize, type Token } from "../../sql/tokenize.js";
import { unbracketed } from "../shared/sql-text.js";
import type { Server } from "./server.js";

const controls: Readonly<Record<string, string>> = { "0": "\0", n: "\n", r: "\r", Z: "\x1a" };

/** MySQL's `latin1` is Windows-1252, which has these characters for the bytes from 0x80 to 0x9F. */
const windowsCharacters = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The bytes of a text that has one character for each, or undefined if it cannot be such a text. */
function bytesOf(text: string): Buffer | undefined {
  const codes = Array.from(text, (character) => {
    const position = windowsCharacters.indexOf(character);
    return position < 0 ? character.charCodeAt(0) : 0x80 + position;
  });
  return codes.every((code) => code <= 0xff) ? Buffer.from(codes) : undefined;
}

/** Turns `geÃ¶ffnet` back into `geöffnet`. A text that is not UTF-8 read byte by byte stays as it is. */
export function rereadAsUtf8(text: string): string {
  const bytes = bytesOf(text);
  return bytes && isUtf8(bytes) ? bytes.toString() : text;
}

/**
 * MySQL 8 marks each string with the character set of the connection that wrote it, as in `_utf8mb4'new'`, and keeps
 * the bytes of that character set.
 */
function stringOf(printed: string, { value }: Token, server: Server): string {
  const quoted = printed.slice(printed.indexOf("'"));
  const charset = /^_(\w+)/.exec(printed)?.[1] ?? "utf8";
  const bytes = server.garblesExpressions && /\P{ASCII}/u.test(value) ? bytesOf(value) : undefined;
  if (bytes === undefined) return charset === "binary" ? printed : quoted;
  if (charset.startsWith("utf8")) return rereadAsUtf8(quoted);
  if (charset !== "latin1") return `_${charset} 0x${bytes.toString("hex")}`;
  return quoted.replace(/[\x80-\x9f]/g, (byte) => windowsCharacters.charAt(byte.charCodeAt(0) - 0x80));
}

function withPlainText(sql: string, server: Server): string {
  const reread = (text: string): string => (server.garblesExpressions ? rereadAsUtf8(text) : text);
  let text = "";
  let copied = 0;
  for (const token of tokenize(sql, "mysql")) {
    if (token.kind !== "string") continue;
    text +=
      reread(sql.slice(copied, token.start)) + stringOf(sql.slice(token.start, token.end), token, server);
    copied = token.end;
  }
  return text + reread(sql.slice(copied));
}

/** An expression of the catalog as SQL that can be run, without brackets around the whole. */
export function expressionOf(printed: string, server: Server): string {
  if (!server.escapesExpressions) return unbracketed(printed, "mysql");
  // A quote without a backslash shows that this server did not escape the text.
  const isEscaped = !printed.replace(/\\[^]/g, "").includes("'");
  const sql = isEscaped ? printed.replace(/\\([^])/g, (_, next: string) => controls[next] ?? next) : printed;
  return unbracketed(withPlainText(sql, server), "mysql");
}

import { tokenize } from "../../sql/tokenize.js";
import { unbracketed } from "../shared/sql-text.js";
import type { Server } from "./server.js";

const controls: Readonly<Record<string, string>> = { "0": "\0", n: "\n", r: "\r", Z: "\x1a" };

/** MySQL 8 marks each string with the character set of the connection that wrote it: `_utf8mb4'new'`. */
function withoutIntroducers(sql: string): string {
  let text = "";
  let copied = 0;
  for (const { kind, start } of tokenize(sql, "mysql")) {
    if (kind !== "string" || sql[start] !== "_" || sql.startsWith("_binary", start)) continue;
    text += sql.slice(copied, start);
    copied = sql.indexOf("'", start);
  }
  return text + sql.slice(copied);
}

/** An expression of the catalog as SQL that can be run, without brackets around the whole. */
export function expressionOf(printed: string, server: Server): string {
  if (!server.escapesExpressions) return unbracketed(printed, "mysql");
  // A quote without a backslash shows that this server did not escape the text.
  const isEscaped = !printed.replace(/\\[^]/g, "").includes("'");
  const sql = isEscaped ? printed.replace(/\\([^])/g, (_, next: string) => controls[next] ?? next) : printed;
  return unbracketed(withoutIntroducers(sql), "mysql");
}

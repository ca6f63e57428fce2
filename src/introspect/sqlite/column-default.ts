import type { ColumnDefault } from "../../catalog/column.js";
import { peelBrackets, textOf } from "../../sql/brackets.js";
import { tokenize } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";

/** Keywords, blobs and hexadecimal numbers may follow `DEFAULT` without brackets. */
const needsNoBrackets = /^(current_(time|date|timestamp)|x'[\da-f]*'|[+-]?0x[\da-f]+)$/i;

/** `printed` comes from the pragma, which drops the brackets that an expression needs. */
export function columnDefault(printed: string): ColumnDefault {
  const tokens = peelBrackets(tokenize(printed, "sqlite"));
  const sql = textOf(printed, tokens);
  const constant = constantDefault(tokens, sql);
  if (constant) return constant;
  if (needsNoBrackets.test(sql)) return { kind: "expression", sql };
  // A name, quoted or not, stands for its own text: `DEFAULT "new"`, `DEFAULT new`.
  const [name] = tokens;
  if (name && tokens.length === 1) return { kind: "literal", sql, value: name.value, form: "string" };
  return { kind: "expression", sql: `(${sql})` };
}

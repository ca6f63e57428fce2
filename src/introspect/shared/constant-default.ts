import type { ColumnDefault } from "../../catalog/column.js";
import { isToken, type Token } from "../../sql/tokenize.js";

/** Hexadecimal is a number on one engine and bytes on the next, so it stays SQL. */
function isDecimal(token: Token | undefined): token is Token {
  return token?.kind === "number" && !/^0x/i.test(token.value);
}

/** The default that the tokens give if they are null or one literal. `sql` is what it will be written as. */
export function constantDefault(tokens: readonly Token[], sql: string): ColumnDefault | undefined {
  const [first, second] = tokens;
  if (tokens.length === 2 && isDecimal(second)) {
    if (isToken(first, "-")) return { kind: "literal", sql, value: `-${second.value}`, form: "number" };
    if (isToken(first, "+")) return { kind: "literal", sql, value: second.value, form: "number" };
  }
  if (first === undefined || tokens.length > 1) return undefined;
  if (isToken(first, "null")) return { kind: "null", sql };
  if (isToken(first, "true") || isToken(first, "false")) {
    return { kind: "literal", sql, value: first.value.toLowerCase(), form: "boolean" };
  }
  if (first.kind === "string") return { kind: "literal", sql, value: first.value, form: "string" };
  return isDecimal(first) ? { kind: "literal", sql, value: first.value, form: "number" } : undefined;
}

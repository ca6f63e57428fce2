import type { ColumnDefault } from "../../catalog/column.js";
import { closingBracket, peelBrackets, splitTopLevel } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";

/** The server prints type names in lower case or quoted, and operators such as `IS NULL` in upper case. */
function isTypeName(tokens: readonly Token[]): boolean {
  return tokens.every((token) => {
    if (token.kind === "word") return token.value === token.value.toLowerCase();
    return token.kind === "symbol" ? ".,()[]".includes(token.value) : token.kind !== "string";
  });
}

/** Removes one cast only, because `('now'::text)::date` is worked out anew for each row. */
function withoutCast(tokens: readonly Token[]): readonly Token[] {
  const [value = [], type, ...more] = splitTopLevel(tokens, "::");
  return type && more.length === 0 && isTypeName(type) ? peelBrackets(value) : tokens;
}

function isNextval(tokens: readonly Token[]): boolean {
  return isToken(tokens[0], "nextval") && closingBracket(tokens, 1) === tokens.length - 1;
}

export function columnDefault(sql: string): ColumnDefault {
  const tokens = withoutCast(peelBrackets(tokenize(sql, "postgres")));
  return constantDefault(tokens, sql) ?? { kind: isNextval(tokens) ? "sequence" : "expression", sql };
}

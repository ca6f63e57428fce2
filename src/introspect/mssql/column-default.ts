import type { ColumnDefault } from "../../catalog/column.js";
import { peelBrackets, textOf } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { constantDefault } from "../shared/constant-default.js";

function isNextValue(tokens: readonly Token[]): boolean {
  const isName = (token: Token): boolean =>
    token.kind === "name" || token.kind === "word" || token.value === ".";
  return ["next", "value", "for"].every((word, at) => isToken(tokens[at], word)) && tokens.every(isName);
}

/** The catalog prints `((0))`, `(N'x')` and `((1)+(2))`. */
export function columnDefault(printed: string): ColumnDefault {
  const tokens = peelBrackets(tokenize(printed, "mssql"));
  const sql = textOf(printed, tokens);
  return constantDefault(tokens, sql) ?? { kind: isNextValue(tokens) ? "sequence" : "expression", sql };
}

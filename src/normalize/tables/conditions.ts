import type { Engine } from "../../catalog/catalog.js";
import { splitTopLevel } from "../../sql/brackets.js";
import { isToken, type Token } from "../../sql/tokenize.js";

function isBracket(token: Token): boolean {
  return token.kind === "symbol" && "()[]".includes(token.value);
}

/**
 * The terms of a condition, without any bracket. Brackets do not matter where one operator joins all the
 * terms, and callers accept no term that holds another. A bracketed `NOT` over several terms gives one empty term.
 */
export function termsOf(tokens: readonly Token[], operator: "and" | "or"): Token[][] {
  const terms = splitTopLevel(
    tokens.filter((token) => !isBracket(token)),
    operator,
  );
  let depth = 0;
  let negatedDepth: number | undefined;
  for (const [position, token] of tokens.entries()) {
    if (isToken(token, "(") && isToken(tokens[position - 1], "not")) negatedDepth ??= depth;
    if (isToken(token, "(")) depth++;
    if (isToken(token, ")") && --depth === negatedDepth) negatedDepth = undefined;
    if (isToken(token, operator) && negatedDepth !== undefined) return [[]];
  }
  return terms;
}

/** The tokens as lower-case text, with `?` for each name or literal. */
export function keywordsOf(tokens: readonly Token[]): string {
  return tokens
    .map((token) => (token.kind === "word" || token.kind === "symbol" ? token.value.toLowerCase() : "?"))
    .join(" ");
}

/** The column that a token names. Only PostgreSQL always prints a name in the case that it has. */
export function columnNamedBy(
  token: Token | undefined,
  columns: readonly string[],
  engine: Engine,
): string | undefined {
  if (token?.kind !== "word" && token?.kind !== "name") return undefined;
  if (columns.includes(token.value)) return token.value;
  const lower = token.value.toLowerCase();
  return engine === "postgres" ? undefined : columns.find((column) => column.toLowerCase() === lower);
}

import { isToken, type Token } from "./tokenize.js";

function depthChange(token: Token | undefined): number {
  if (token?.kind !== "symbol") return 0;
  if (token.value === "(" || token.value === "[") return 1;
  return token.value === ")" || token.value === "]" ? -1 : 0;
}

/** The index of the bracket that closes the one at `open`, or -1. */
export function closingBracket(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    depth += depthChange(tokens[index]);
    if (depth === 0) return index;
  }
  return -1;
}

/** Removes brackets that enclose the whole expression: `((0))` gives `0`, while `(a) + (b)` stays. */
export function peelBrackets(tokens: readonly Token[]): readonly Token[] {
  let inner = tokens;
  while (isToken(inner[0], "(") && closingBracket(inner, 0) === inner.length - 1) inner = inner.slice(1, -1);
  return inner;
}

/** Splits at each keyword or symbol `separator` that stands outside all brackets. */
export function splitTopLevel(tokens: readonly Token[], separator: string): Token[][] {
  let part: Token[] = [];
  const parts = [part];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && isToken(token, separator)) parts.push((part = []));
    else part.push(token);
  }
  return parts;
}

/** The stretch of `sql` that the tokens came from. */
export function textOf(sql: string, tokens: readonly Token[]): string {
  return sql.slice(tokens[0]?.start ?? 0, tokens.at(-1)?.end ?? 0);
}

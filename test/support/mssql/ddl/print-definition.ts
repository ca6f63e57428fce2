import { peelBrackets } from "../../../../src/sql/brackets.js";
import { isToken, type Token } from "../../../../src/sql/tokenize.js";
import { Cursor } from "./cursor.js";

const keywords =
  /^(and|or|not|is|null|like|in|between|case|when|then|else|end|as|next|value|for|convert|cast|collate)$/i;
const sizedType = /^(n?(var)?char|(var)?binary|decimal|numeric)$/i;

function printToken(token: Token, at: number, tokens: readonly Token[]) {
  const { kind, value } = token;
  const [twoBack, previous, next] = [tokens[at - 2], tokens[at - 1], tokens[at + 1]];
  if (kind === "string") {
    const isNational = token.end - token.start > value.replaceAll("'", "''").length + 2;
    return `${isNational ? "N" : ""}'${value.replaceAll("'", "''")}'`;
  }
  if (kind === "number") {
    const isSize = isToken(previous, "(") && sizedType.test(twoBack?.value ?? "");
    return isSize || value.startsWith("0x") ? value : `(${value})`;
  }
  if (kind === "symbol") return value;
  if (kind === "word" && keywords.test(value)) return ` ${value.toUpperCase()} `;
  if (isToken(token, "current_timestamp")) return "getdate()";
  const isBuiltInCall = kind === "word" && isToken(next, "(") && !isToken(previous, ".");
  return isBuiltInCall ? value.toLowerCase() : `[${value.replaceAll("]", "]]")}]`;
}

function print(tokens: readonly Token[]) {
  if (tokens.length === 2 && isToken(tokens[0], "-")) return `(-${tokens[1]!.value})`;
  const pieces = tokens.map(printToken);
  const spaced = pieces.map((piece, at) => {
    const followsGap = at === 0 || /[ (]$/.test(pieces[at - 1]!);
    const opened = followsGap ? piece.trimStart() : piece;
    return [")", ","].includes(pieces[at + 1] ?? ")") || /^(CONVERT|CAST)$/.test(piece.trim())
      ? opened.trimEnd()
      : opened;
  });
  return spaced.join("");
}

/** Near to how the server stores an expression: `0` as `((0))`, `a > b` as `([a]>[b])`. */
export const printDefinition = (tokens: readonly Token[]) => `(${print(peelBrackets(tokens))})`;

/** The server keeps a check `a IN (1, 2)` as `([a]=(2) OR [a]=(1))`. */
export function printCheck(tokens: readonly Token[]) {
  const cursor = new Cursor(peelBrackets(tokens));
  const subject = cursor.until("in", "not", "and", "or");
  const values = cursor.take("in") ? cursor.list() : [];
  if (values.length === 0 || !cursor.done) return printDefinition(tokens);
  const comparisons = values.map((value) => `${print(subject)}=${print(value.tokens)}`);
  return `(${comparisons.reverse().join(" OR ")})`;
}

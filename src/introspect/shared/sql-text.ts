import { closingBracket, peelBrackets, splitTopLevel, textOf } from "../../sql/brackets.js";
import { isToken, tokenize, type Dialect, type Token } from "../../sql/tokenize.js";

/** The expression without the brackets that a catalog puts around the whole of it. */
export function unbracketed(sql: string, dialect: Dialect): string {
  return textOf(sql, peelBrackets(tokenize(sql, dialect)));
}

export interface BracketedList {
  readonly before: readonly Token[];
  readonly items: readonly (readonly Token[])[];
  readonly after: readonly Token[];
}

/** The first list in round brackets: the columns of a table, the parts of an index, the sizes of a type. */
export function firstList(tokens: readonly Token[]): BracketedList {
  const open = tokens.findIndex((token) => isToken(token, "("));
  const close = open < 0 ? -1 : closingBracket(tokens, open);
  if (close < 0) return { before: tokens, items: [], after: [] };
  return {
    before: tokens.slice(0, open),
    items: splitTopLevel(tokens.slice(open + 1, close), ","),
    after: tokens.slice(close + 1),
  };
}

/** The whole numbers of a list such as `(10,2)`, with undefined for an item that is not one. */
export function sizesOf(list: BracketedList): (number | undefined)[] {
  return list.items.map((item) => {
    const text = item.map((token) => token.value).join("");
    return /^[+-]?\d+$/.test(text) ? Number(text) : undefined;
  });
}

import { closingBracket, splitTopLevel } from "../../../../src/sql/brackets.js";
import { isToken, type Token } from "../../../../src/sql/tokenize.js";

/** Steps through the tokens of a statement. */
export class Cursor {
  readonly tokens: readonly Token[];
  at = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  get done() {
    return this.at >= this.tokens.length;
  }

  /** Whether one of these phrases, each of keywords in lower case, comes next. */
  sees(...phrases: string[]) {
    return phrases.some((phrase) =>
      phrase.split(" ").every((word, offset) => isToken(this.tokens[this.at + offset], word)),
    );
  }

  /** Steps over the first of the phrases that comes next, and returns it. */
  take(...phrases: string[]) {
    const phrase = phrases.find((each) => this.sees(each));
    this.at += phrase?.split(" ").length ?? 0;
    return phrase;
  }

  expect(...phrases: string[]) {
    return this.take(...phrases) ?? this.fail();
  }

  fail(): never {
    const text = this.tokens.slice(0, this.at + 3).map((token) => token.value);
    throw new Error(`The stand-in does not understand the end of: ${text.slice(-25).join(" ")}`);
  }

  name() {
    return this.tokens[this.at++]?.value ?? this.fail();
  }

  /** A name with its schema, if it has one. */
  path() {
    const parts = [this.name()];
    while (this.take(".")) parts.push(this.name());
    return parts;
  }

  /** What is inside the brackets that come next. */
  bracketed() {
    if (!this.sees("(")) this.fail();
    const open = this.at;
    this.at = closingBracket(this.tokens, open) + 1;
    return this.tokens.slice(open + 1, this.at - 1);
  }

  /** A cursor on each item of the bracketed list that comes next. */
  list() {
    return itemsOf(this.bracketed());
  }

  /** The tokens up to one of the phrases outside brackets, or to the end. At least one is taken. */
  until(...phrases: string[]) {
    const start = this.at;
    do {
      if (this.sees("(")) this.bracketed();
      else this.at++;
    } while (!this.done && !this.sees(...phrases));
    return this.tokens.slice(start, this.at);
  }

  rest() {
    return this.tokens.slice(this.at);
  }
}

export const itemsOf = (tokens: readonly Token[]) =>
  splitTopLevel(tokens, ",")
    .filter((item) => item.length > 0)
    .map((item) => new Cursor(item));

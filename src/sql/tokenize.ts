export interface Token {
  /** `name` is a quoted identifier; `word` is a bare identifier or a keyword. */
  readonly kind: "word" | "name" | "string" | "number" | "symbol";
  /** The text with quotes and escapes removed. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

export type Dialect = "postgres" | "mysql" | "sqlite" | "mssql";

const source = String.raw;
const standardString = source`[Nn]?'(?:[^']|'')*'`;
const backslashString = source`'(?:[^'\\]|''|\\[^])*'`;
const doubleQuoted = source`"(?:[^"]|"")*"`;
const backQuoted = "`(?:[^`]|``)*`";
const bracketed = source`\[(?:[^\]]|\]\])*\]`;

function lexer(strings: string, names: string): RegExp {
  return new RegExp(
    source`\s+|--[^\n]*|/\*[^]*?(?:\*/|$)` +
      `|(${strings})|(${names})` +
      source`|(0[xX][\da-fA-F]*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)` +
      source`|([\w\u0080-\uffff][\w$\u0080-\uffff]*)` +
      source`|(::|<>|!=|<=|>=|==|\|\||[^])`,
    "g",
  );
}

const lexers: Record<Dialect, RegExp> = {
  postgres: lexer(`[Ee]${backslashString}|${standardString}`, doubleQuoted),
  mysql: lexer(source`(?:_\w+|[Nn])?${backslashString}`, `${backQuoted}|${doubleQuoted}`),
  sqlite: lexer(standardString, source`${doubleQuoted}|${backQuoted}|\[[^\]]*\]`),
  mssql: lexer(standardString, `${doubleQuoted}|${bracketed}`),
};

const backslashEscapes: Readonly<Record<string, string>> = {
  "0": "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
};

function stringValue(text: string, dialect: Dialect): string {
  const body = text.slice(text.indexOf("'") + 1, -1);
  if (dialect !== "mysql" && !/^e/i.test(text)) return body.replaceAll("''", "'");
  return body.replace(/''|\\([^])/g, (_, escaped?: string) =>
    escaped === undefined ? "'" : (backslashEscapes[escaped] ?? escaped),
  );
}

function nameValue(text: string): string {
  const close = text.slice(-1);
  return text.slice(1, -1).replaceAll(close + close, close);
}

/** Splits SQL text into tokens, leaving out white space and comments. Never fails. */
export function tokenize(sql: string, dialect: Dialect): Token[] {
  const tokens: Token[] = [];
  for (const match of sql.matchAll(lexers[dialect])) {
    const [text, string, name, number, word, symbol] = match;
    const [start, end] = [match.index, match.index + text.length];
    if (string) tokens.push({ kind: "string", value: stringValue(text, dialect), start, end });
    else if (name) tokens.push({ kind: "name", value: nameValue(text), start, end });
    else if (number) tokens.push({ kind: "number", value: text, start, end });
    else if (word) tokens.push({ kind: "word", value: text, start, end });
    else if (symbol) tokens.push({ kind: "symbol", value: text, start, end });
  }
  return tokens;
}

/** Whether the token is this keyword (given in lower case) or symbol. Quoted text never matches. */
export function isToken(token: Token | undefined, text: string): boolean {
  return (token?.kind === "word" || token?.kind === "symbol") && token.value.toLowerCase() === text;
}

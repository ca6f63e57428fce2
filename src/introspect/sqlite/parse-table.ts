import type { Check, Deferrable } from "../../catalog/table.js";
import { closingBracket, peelBrackets, textOf } from "../../sql/brackets.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import { firstList } from "../shared/sql-text.js";

/** SQLite ignores the case of ASCII letters only: `Ä` and `ä` are two names. */
export function foldCase(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** What only the text of `CREATE TABLE` tells. https://www.sqlite.org/lang_createtable.html */
export interface Declarations {
  primaryKeyName?: string;
  autoIncrement?: boolean;
  /** By the name of the column. */
  readonly collations: Map<string, string>;
  readonly expressions: Map<string, string>;
  /** The names of unique constraints, by the `columnsKey` of their columns. */
  readonly uniqueNames: Map<string, string>;
  /** In the order of their declaration. */
  readonly foreignKeys: { name?: string; deferrable?: Deferrable }[];
  readonly checks: Check[];
}

export function columnsKey(columns: readonly string[]): string {
  return foldCase(columns.join("\0"));
}

const tableConstraintWords = ["constraint", "primary", "unique", "check", "foreign"];

/** One word of a definition that stands outside all brackets. */
interface Clause {
  readonly tokens: readonly Token[];
  readonly at: number;
  /** The column being defined, unless this is a constraint of the table. */
  readonly column: string | undefined;
  /** From the `CONSTRAINT` before it. */
  readonly name: string | undefined;
}

function bracketsAfter({ tokens, at }: Clause): readonly Token[] {
  const open = tokens.findIndex((token, index) => index > at && isToken(token, "("));
  return tokens.slice(open, closingBracket(tokens, open) + 1);
}

function deferrableOf({ tokens, at }: Clause): Deferrable | undefined {
  if (isToken(tokens[at - 1], "not")) return undefined;
  return isToken(tokens[at + 1], "initially") && isToken(tokens[at + 2], "deferred")
    ? "deferred"
    : "immediate";
}

function uniqueColumns(clause: Clause): string[] {
  if (clause.column !== undefined) return [clause.column];
  return firstList(bracketsAfter(clause)).items.map((item) => item[0]?.value ?? "");
}

/** Notes what the clause declares, and tells whether it is a constraint, which uses up a name. */
function readClause(sql: string, word: string, clause: Clause, found: Declarations): boolean {
  const { column = "", name } = clause;
  const lastForeignKey = found.foreignKeys.at(-1);
  switch (word) {
    case "primary":
      found.primaryKeyName = name;
      return true;
    case "unique":
      if (name !== undefined) found.uniqueNames.set(columnsKey(uniqueColumns(clause)), name);
      return true;
    case "check":
      found.checks.push(defined({ name, expression: textOf(sql, peelBrackets(bracketsAfter(clause))) }));
      return true;
    case "references":
      found.foreignKeys.push({ name });
      return true;
    case "deferrable":
      if (lastForeignKey) lastForeignKey.deferrable = deferrableOf(clause);
      return true;
    case "collate":
      found.collations.set(column, clause.tokens[clause.at + 1]?.value ?? "");
      return true;
    case "as":
      found.expressions.set(column, textOf(sql, peelBrackets(bracketsAfter(clause))));
      return true;
    default:
      return word === "null" || word === "default";
  }
}

/** Reads a column, or constraints of the table, which need no comma between them. */
function readDefinition(sql: string, tokens: readonly Token[], found: Declarations): void {
  const isColumn = !tableConstraintWords.some((word) => isToken(tokens[0], word));
  const column = isColumn ? tokens[0]?.value : undefined;
  let name: string | undefined;
  for (let at = isColumn ? 1 : 0; at < tokens.length; at++) {
    const token = tokens[at];
    const word = token?.kind === "word" ? token.value.toLowerCase() : "";
    if (isToken(token, "(")) at = Math.max(at, closingBracket(tokens, at));
    else if (word === "constraint") name = tokens[++at]?.value;
    else if (readClause(sql, word, { tokens, at, column, name }, found)) name = undefined;
  }
}

/** A statement with none of these words declares nothing that the pragmas do not tell. */
const worthParsing = /\b(constraint|check|collate|as|autoincrement|deferrable)\b/i;

export function parseTable(sql: string): Declarations {
  const found: Declarations = {
    collations: new Map(),
    expressions: new Map(),
    uniqueNames: new Map(),
    foreignKeys: [],
    checks: [],
  };
  if (!worthParsing.test(sql)) return found;
  const tokens = tokenize(sql, "sqlite");
  for (const definition of firstList(tokens).items) readDefinition(sql, definition, found);
  found.autoIncrement = tokens.some((token) => isToken(token, "autoincrement"));
  return found;
}

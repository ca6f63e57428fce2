import { isSameSet } from "../../collections/sets.js";
import { splitWords } from "../../words/case.js";
import type { Reference } from "../relations/reference.js";
import {
  compact,
  isKeyWord,
  isSameNoun,
  keyWordOf,
  sliceWords,
  stemOf,
  stemOfLastWord,
} from "./key-words.js";
import type { NamingRules } from "./name-style.js";

interface Pair {
  readonly column: string;
  readonly target: string;
}

function roleOfColumn({ column, target }: Pair, targetTable: string, rules: NamingRules): string {
  // `api_key` is all of the name of `api_keys`, although it ends as a key does.
  if (isSameNoun(column, targetTable)) return column;
  const keyWord = keyWordOf(target, targetTable);
  const split = rules.splitsKeyWords ? stemOfLastWord(column, keyWord, targetTable) : undefined;
  return split ?? stemOf(column, keyWord, targetTable) ?? column;
}

/** The leading words that the columns share. */
function commonStem(columns: readonly string[]): string {
  const [first = [], ...others] = columns.map((column) =>
    splitWords(column).map((word) => word.toLowerCase()),
  );
  const differs = first.findIndex((word, position) => others.some((words) => words[position] !== word));
  return sliceWords(columns[0] ?? "", 0, differs === -1 ? undefined : differs);
}

/** Columns named like those they reference, such as a tenant's id, say nothing of the role. */
function roleOfPairs(
  pairs: readonly Pair[],
  isComposite: boolean,
  targetTable: string,
  rules: NamingRules,
): string {
  const [only] = pairs;
  if (!only) return "";
  if (pairs.length > 1) return commonStem(pairs.map(({ column }) => column));
  const namesTheRow = isKeyWord(only.target) || compact(only.column).endsWith(compact(only.target));
  return !isComposite || namesTheRow ? roleOfColumn(only, targetTable, rules) : "";
}

/** The column of a key that only a letter tells from another to the same table, as in Prisma's `A` and `B`. */
export function letterOf({ dependent, columns, foreignKey }: Reference): string | undefined {
  const isLetter = (names: readonly string[]): boolean => /^[a-z]$/i.test(names.join());
  if (!foreignKey || !isLetter(columns)) return undefined;
  const { schema, name } = foreignKey.target;
  const hasTwin = dependent.table.foreignKeys.some(
    ({ columns: others, target }) =>
      isLetter(others) && others[0] !== columns[0] && target.schema === schema && target.name === name,
  );
  return hasTwin ? columns[0] : undefined;
}

/** What the columns call the row that they point at: `primary_engineer`. Nothing where the target's name serves. */
export function referenceRole(reference: Reference, rules: NamingRules): string | undefined {
  const { dependent, principal, columns, targetColumns } = reference;
  if (reference.polymorphic || (dependent !== principal && isSameSet(columns, dependent.key)))
    return undefined;
  const pairs = columns
    .map((column, position) => ({ column, target: targetColumns[position] ?? "" }))
    .filter(({ column, target }) => compact(column) !== compact(target));
  const role = roleOfPairs(pairs, columns.length > 1, principal.table.name, rules);
  // One letter, as in the link tables that some tools make, is no name.
  return /^[a-z]?$/.test(compact(role)) ? undefined : role;
}

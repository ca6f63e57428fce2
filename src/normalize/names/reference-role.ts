import { isSameSet } from "../../collections/sets.js";
import { splitWords } from "../../words/case.js";
import type { Reference } from "../relations/reference.js";
import { compact, isKeyWord, isSameNoun, keyWordOf, sliceWords, stemOf } from "./key-words.js";

interface Pair {
  readonly column: string;
  readonly target: string;
}

function roleOfColumn({ column, target }: Pair, targetTable: string): string {
  // `api_key` is all of the name of `api_keys`, although it ends as a key does.
  if (isSameNoun(column, targetTable)) return column;
  return stemOf(column, keyWordOf(target, targetTable), targetTable) ?? column;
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
function roleOfPairs(pairs: readonly Pair[], isComposite: boolean, targetTable: string): string {
  const [only] = pairs;
  if (!only) return "";
  if (pairs.length > 1) return commonStem(pairs.map(({ column }) => column));
  const namesTheRow = isKeyWord(only.target) || compact(only.column).endsWith(compact(only.target));
  return !isComposite || namesTheRow ? roleOfColumn(only, targetTable) : "";
}

/** What the columns call the row that they point at: `primary_engineer`. Nothing where the target's name serves. */
export function referenceRole(reference: Reference): string | undefined {
  const { dependent, principal, columns, targetColumns } = reference;
  if (reference.polymorphic || (dependent !== principal && isSameSet(columns, dependent.key)))
    return undefined;
  const pairs = columns
    .map((column, position) => ({ column, target: targetColumns[position] ?? "" }))
    .filter(({ column, target }) => compact(column) !== compact(target));
  const role = roleOfPairs(pairs, columns.length > 1, principal.table.name);
  // One letter, as in the link tables that some tools make, is no name.
  return /^[a-z]?$/.test(compact(role)) ? undefined : role;
}

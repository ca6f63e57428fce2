import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { splitWords } from "../../words/case.js";
import { singular } from "../../words/inflect.js";
import { addTo, memoized } from "../collections.js";
import { isKeyWord } from "../names/key-words.js";
import { isView } from "../tables/mapped-table.js";
import { areComparable } from "../types/type-family.js";

export interface KeyedTable {
  readonly id: string;
  readonly table: Table;
  readonly key: readonly string[];
}

export interface Target<T> {
  readonly table: T;
  readonly column: Column;
}

/** What a column seems to point at: no table, one, or several between which its name does not decide. */
export type Guesser<T> = (table: T, column: Column) => readonly Target<T>[];

// Key names that many tables have, so that they name none.
const generalWords = new Set([
  "code",
  "name",
  "no",
  "number",
  "pk",
  "oid",
  "rowid",
  "slug",
  "type",
  "version",
]);

function isGeneral(word: string): boolean {
  return isKeyWord(word) || generalWords.has(word);
}

interface TargetIndex<T> {
  /** By the table's name with a key word after it: `orderlineid`. */
  readonly byTableName: Map<string, Target<T>[]>;
  /** The same, for the last words of a longer name: `lineid`. */
  readonly byTableEnding: Map<string, Target<T>[]>;
  readonly byKeyName: Map<string, Target<T>[]>;
  /** By the first words of the table's name, then the rest with a key word: `order lineid`. */
  readonly byFamily: Map<string, Target<T>[]>;
}

type Words = (name: string) => readonly string[];

function indexTargets<T extends KeyedTable>(
  tables: readonly T[],
  wordsOf: Words,
  nounsOf: (table: T) => readonly string[],
): TargetIndex<T> {
  const index: TargetIndex<T> = {
    byTableName: new Map(),
    byTableEnding: new Map(),
    byKeyName: new Map(),
    byFamily: new Map(),
  };
  for (const table of tables) {
    const column =
      table.key.length === 1 ? table.table.columns.find(({ name }) => name === table.key[0]) : undefined;
    if (!column) continue;
    const target = { table, column };
    const nouns = nounsOf(table);
    const key = wordsOf(column.name);
    // A key that names another table, as `vehicle_id` of a registration does, is borrowed from that table.
    const isBorrowed = table.table.foreignKeys.some(
      ({ columns }) => columns.length === 1 && columns[0] === column.name,
    );
    const endings = new Set(["id", key.at(-1) ?? "id", key.join("")]);
    for (const ending of endings) {
      addTo(index.byTableName, nouns.join("") + ending, target);
      for (let start = 1; start < nouns.length; start++) {
        const rest = nouns.slice(start).join("") + ending;
        addTo(index.byTableEnding, rest, target);
        addTo(index.byFamily, `${nouns.slice(0, start).join("")} ${rest}`, target);
      }
    }
    const isKeyLike = /(id|key|code|no|number)$/.test(key.join("")) && !isGeneral(key.join(""));
    if (isKeyLike && !isBorrowed && !isView(table.table)) addTo(index.byKeyName, key.join(""), target);
  }
  return index;
}

/** A table in the column's own schema is nearer than one elsewhere, and a table is likelier than a view. */
function nearest<T extends KeyedTable>(from: T, targets: readonly Target<T>[]): readonly Target<T>[] {
  const narrow = (all: readonly Target<T>[], isBetter: (table: Table) => boolean): readonly Target<T>[] => {
    const better = all.filter((target) => isBetter(target.table.table));
    return better.length > 0 ? better : all;
  };
  return narrow(
    narrow(targets, (table) => !isView(table)),
    (table) => table.schema === from.table.schema,
  );
}

/** Guesses from names and types. docs/rules.md lists the rules in the order in which they are tried. */
export function targetGuesser<T extends KeyedTable>(
  tables: readonly T[],
  stripped: (name: string) => string,
): Guesser<T> {
  const wordsOf = memoized((name: string) => splitWords(name).map((word) => singular(word.toLowerCase())));
  const nounsOf = (table: T): readonly string[] => wordsOf(stripped(table.table.name));
  const index = indexTargets(tables, wordsOf, nounsOf);
  const columnsOf = memoized(
    (table: T) => new Set(table.table.columns.map(({ name }) => wordsOf(name).join(""))),
  );

  return (from, column) => {
    const words = wordsOf(column.name);
    const name = words.join("");
    const stem = words.slice(0, -1).join("");
    const isPlural = singular(column.name) !== column.name;
    // With `owner_type` beside it, `owner_id` points at several tables.
    if (
      isPlural ||
      isGeneral(name) ||
      column.generated ||
      (stem !== "" && columnsOf(from).has(`${stem}type`))
    )
      return [];
    const isOwnKey = from.key.length === 1 && from.key[0] === column.name;
    if (isOwnKey && (column.identity || column.default)) return [];

    const fitting = (targets: readonly Target<T>[] | undefined): readonly Target<T>[] =>
      (targets ?? []).filter((target) => areComparable(column.type, target.column.type));
    const decide = (targets: readonly Target<T>[]): readonly Target<T>[] => {
      const best = nearest(from, [...new Set(targets)]);
      return best.some((target) => target.column === column) ? [] : best;
    };

    const nouns = nounsOf(from);
    const relatives = nouns.map((_, last) =>
      fitting(index.byFamily.get(`${nouns.slice(0, last + 1).join("")} ${name}`)),
    );
    const relative = relatives.findLast((targets) => targets.length > 0) ?? [];
    const named = fitting(index.byTableName.get(name));
    if (named.length > 0) return decide([...named, ...relative.filter(({ table }) => table !== from)]);
    if (isOwnKey) return [];
    const keyed = fitting(index.byKeyName.get(name));
    if (keyed.length > 0) return decide(keyed);
    if (relative.length > 0) return decide(relative);

    if (stem === "parent" && isKeyWord(words[1] ?? "")) {
      return fitting(index.byTableName.get(`${nouns.join("")}id`)).filter(({ table }) => table === from);
    }
    for (let start = 1; start < words.length - 1; start++) {
      // `epic_board_id` may as well mean `team_epic_boards` as `boards`.
      const longer = fitting(index.byTableEnding.get(words.slice(start - 1).join("")));
      const ending = words.slice(start).join("");
      const found = [...fitting(index.byTableName.get(ending)), ...fitting(index.byKeyName.get(ending))];
      if (found.length > 0) return decide([...found, ...longer]);
    }
    return [];
  };
}

const listedTargets = 5;

export function ambiguity(from: KeyedTable, column: Column, targets: readonly Target<KeyedTable>[]): Warning {
  const ids = targets.map(({ table }) => table.id).sort();
  const listed = [...ids.slice(0, listedTargets), ...(ids.length > listedTargets ? ["others"] : [])].join(
    " or ",
  );
  const message = `It could point at ${listed}, so no key is inferred. Name the right one under relations.references.`;
  return warning("ambiguous-reference", `${from.id}.${column.name}`, message);
}

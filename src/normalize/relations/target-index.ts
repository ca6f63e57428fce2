import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { addTo, groupBy } from "../../collections/maps.js";
import { memoize } from "../../collections/memoize.js";
import { splitWords } from "../../words/case.js";
import { singular } from "../../words/inflect.js";
import { isKeyWord } from "../names/key-words.js";
import { isView } from "../tables/mapped-table.js";

export interface KeyedTable {
  readonly id: string;
  readonly table: Table;
  readonly key: readonly string[];
}

/** A table with a key of one column. */
export interface Target<T> {
  readonly table: T;
  readonly column: Column;
}

/** The tables by what a column that points at them might be called, in singular words run together. */
export interface TargetIndex<T> {
  /** `order_lines` under `orderlineid`. */
  readonly byName: Map<string, Target<T>[]>;
  /** By the last words of the name: `lineid`. */
  readonly byEnding: Map<string, Target<T>[]>;
  /** By the first words, then the last: `order lineid`. */
  readonly byFamily: Map<string, Target<T>[]>;
  /** By the name of the key, where that is the table's own and says more than `id` does. */
  readonly byKey: Map<string, Target<T>[]>;
  bySchema(targets: readonly Target<T>[]): ReadonlyMap<string, readonly Target<T>[]>;
  wordsOf(name: string): readonly string[];
  nounsOf(table: T): readonly string[];
  hasColumn(table: T, name: string): boolean;
}

const generalWords = new Set([
  "code",
  "name",
  "no",
  "number",
  "oid",
  "pk",
  "rowid",
  "slug",
  "type",
  "version",
]);

/** Whether so many tables have a key of this name that it names none. */
export function isGeneral(name: string): boolean {
  return isKeyWord(name) || generalWords.has(name);
}

function addByName<T>(index: TargetIndex<T>, target: Target<T>): void {
  const nouns = index.nounsOf(target.table);
  const key = index.wordsOf(target.column.name);
  for (const ending of new Set(["id", key.at(-1) ?? "id", key.join("")])) {
    addTo(index.byName, nouns.join("") + ending, target);
    for (let start = 1; start < nouns.length; start++) {
      const rest = nouns.slice(start).join("") + ending;
      addTo(index.byEnding, rest, target);
      addTo(index.byFamily, `${nouns.slice(0, start).join("")} ${rest}`, target);
    }
  }
}

/** `registration.vehicle_id` is borrowed from `vehicle`, while `sales_territory.territory_id` is its own. */
function addByKey<T extends KeyedTable>(index: TargetIndex<T>, target: Target<T>): void {
  const { table } = target.table;
  const key = index.wordsOf(target.column.name).join("");
  const stem = key.replace(/(id|key|code|no|number)$/, "");
  if (stem === key || isGeneral(key) || isView(table)) return;
  const namesItself = index.nounsOf(target.table).join("").endsWith(stem);
  const isForeign = table.foreignKeys.some(({ columns }) => columns.includes(target.column.name));
  if (namesItself || !(isForeign || index.byName.has(key) || index.byEnding.has(key)))
    addTo(index.byKey, key, target);
}

export function indexTargets<T extends KeyedTable>(
  tables: readonly T[],
  stripped: (name: string) => string,
): TargetIndex<T> {
  const wordsOf = memoize((name: string) => splitWords(name).map((word) => singular(word.toLowerCase())));
  const columnsOf = memoize(
    ({ table }: T) => new Set(table.columns.map(({ name }) => wordsOf(name).join(""))),
  );
  const index: TargetIndex<T> = {
    byName: new Map(),
    byEnding: new Map(),
    byFamily: new Map(),
    byKey: new Map(),
    bySchema: memoize((targets) => groupBy(targets, ({ table }) => table.table.schema)),
    wordsOf,
    nounsOf: memoize(({ table }) => wordsOf(stripped(table.name))),
    hasColumn: (table, name) => columnsOf(table).has(name),
  };
  const targets = tables.flatMap((table) => {
    const column = table.table.columns.find(({ name }) => name === table.key[0]);
    return column && table.key.length === 1 ? { table, column } : [];
  });
  for (const target of targets) addByName(index, target);
  for (const target of targets) addByKey(index, target);
  return index;
}

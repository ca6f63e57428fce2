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
  readonly uniqueKeys: readonly { readonly columns: readonly string[] }[];
}

/** A column that identifies the rows of its table. */
export interface Target<T> {
  readonly table: T;
  readonly column: Column;
  /** It is listed under the name of its key, which many tables use for something of their own. */
  readonly isCommonplace?: boolean;
}

/** The tables by what a column that points at them might be called, in singular words run together. */
export interface TargetIndex<T> {
  /** Whether the rules of `widely` in `targetGuesser` apply. */
  readonly widely: boolean;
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
  hasTable(noun: string): boolean;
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

/** `events.event_id` or `countries.code`, beside a key of another name. */
function addUniqueColumns<T extends KeyedTable>(index: TargetIndex<T>, table: T): void {
  const noun = index.nounsOf(table).join("");
  const foreign = table.table.foreignKeys.flatMap(({ columns }) => columns);
  const unique = new Set(table.uniqueKeys.flatMap(({ columns }) => (columns.length === 1 ? columns : [])));
  for (const column of table.table.columns) {
    const isKey = table.key.length === 1 && table.key[0] === column.name;
    if (!unique.has(column.name) || isKey || foreign.includes(column.name)) continue;
    const name = index.wordsOf(column.name).join("");
    const ending = name.startsWith(noun) ? name.slice(noun.length) : name;
    if (/^(id|uu?id|guid|key|code|no|number|slug)$/.test(ending))
      addTo(index.byName, noun + ending, { table, column });
  }
}

/**
 * Whether the key is a kind of column more than the name of one table's rows: `audit_stream` and `mail_stream`
 * each have a `stream_id`. A link table such as `team_users` has `user_id` too, but beside `team_id`.
 */
function isCommonplace<T extends KeyedTable>(
  index: TargetIndex<T>,
  { table, column }: Target<T>,
  namesakes: readonly T[] = [],
): boolean {
  if (table.table.primaryKey) return false;
  const key = index.wordsOf(column.name).join("");
  const isLink = (other: T): boolean =>
    index.hasColumn(other, `${index.nounsOf(other).slice(0, -1).join("")}id`);
  const rivals = namesakes.filter(
    (other) => other !== table && !isView(other.table) && index.hasColumn(other, key) && !isLink(other),
  );
  return rivals.length > 1;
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
  widely: boolean,
): TargetIndex<T> {
  const wordsOf = memoize((name: string) => splitWords(name).map((word) => singular(word.toLowerCase())));
  const columnsOf = memoize(
    ({ table }: T) => new Set(table.columns.map(({ name }) => wordsOf(name).join(""))),
  );
  const index: TargetIndex<T> = {
    widely,
    byName: new Map(),
    byEnding: new Map(),
    byFamily: new Map(),
    byKey: new Map(),
    bySchema: memoize((targets) => groupBy(targets, ({ table }) => table.table.schema)),
    wordsOf,
    nounsOf: memoize(({ table }) => wordsOf(stripped(table.name))),
    hasColumn: (table, name) => columnsOf(table).has(name),
    hasTable: (noun) => allNouns.has(noun),
  };
  const allNouns = new Set(tables.map((table) => index.nounsOf(table).join("")));
  const targets = tables.flatMap((table) => {
    const column = table.table.columns.find(({ name }) => name === table.key[0]);
    return column && table.key.length === 1 ? { table, column } : [];
  });
  for (const target of targets) addByName(index, target);
  if (widely) for (const table of tables) addUniqueColumns(index, table);
  const endingOf = (table: T): string => `${table.table.schema} ${index.nounsOf(table).at(-1)}`;
  const endingAlike = groupBy(tables, endingOf);
  for (const target of targets) {
    const isCommon = isCommonplace(index, target, endingAlike.get(endingOf(target.table)));
    addByKey(index, isCommon ? { ...target, isCommonplace: true } : target);
  }
  return index;
}

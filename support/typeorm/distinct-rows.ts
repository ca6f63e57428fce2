// Keeps apart the rows that TypeORM would take for one: those whose keys differ in less than a millisecond, as 1 and
// '1' do, or only in where the parts of the key end, and equal rows of a view or a table with no key.
import type { EntityMetadata, ObjectLiteral, QueryRunner, SelectQueryBuilder } from "typeorm";
import { DriverUtils } from "typeorm/driver/DriverUtils.js";
import { formatTime, readTime, rememberStored, storedValue } from "../values/time.js";
import { original, type Column, type Mapping } from "./correct.js";

/** What a Date has beyond its milliseconds: more digits, an hour that was skipped, or a spelling that counts. */
function exactTime(date: Date, spellingCounts: boolean): string {
  const stored = String(storedValue(date) ?? "");
  const time = date.getTime();
  if (Number.isNaN(time)) return stored;
  if (spellingCounts)
    return /^(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3})?$/.test(stored) ? String(time) : stored;
  const isSkipped =
    /^[\d-]+ [\d:.]+$/.test(stored) &&
    readTime(stored, "local").getTime() === time &&
    !formatTime(date, "local").startsWith(stored.slice(0, 16));
  // The SQL Server driver keeps the last digits there.
  const rest = "nanosecondsDelta" in date ? Number(date.nanosecondsDelta) * 1e9 : 0;
  const digits = /\.\d{3}(\d+)/.exec(stored)?.[1] ?? String(Math.round(rest)).padStart(6, "0");
  return `${time}.${digits.replace(/0+$/, "")}${isSkipped ? " skipped" : ""}`;
}

/** A time in an id. TypeORM compares those by `toString()`, which has only seconds on other Dates. */
class KeyTime extends Date {
  readonly #exact: string;

  constructor(
    readonly source: Date,
    spellingCounts: boolean,
  ) {
    super(source.getTime());
    this.#exact = exactTime(source, spellingCounts);
    const stored = storedValue(source);
    if (stored !== undefined) rememberStored(this, stored);
  }

  override toString(): string {
    return this.#exact;
  }
}

function compareTimesExactly(column: Column, spellingCounts: boolean): void {
  const getEntityValueMap = original(column, "getEntityValueMap");
  column.getEntityValueMap = (row) => {
    const map = getEntityValueMap(row);
    const value = map?.[column.propertyName];
    const isTime = value instanceof Date && !(value instanceof KeyTime);
    return isTime ? { [column.propertyName]: new KeyTime(value, spellingCounts) } : map;
  };
  const setEntityValue = original(column, "setEntityValue");
  column.setEntityValue = (row, value) =>
    setEntityValue(row, value instanceof KeyTime ? value.source : value);
}

/** A time in a foreign key that has more to it than its milliseconds, by which alone TypeORM looks for a change. */
class FineTime extends KeyTime {
  override getUTCMilliseconds(): number {
    return this.toString() as never;
  }
}

function noticeFineChanges(column: Column, spellingCounts: boolean): void {
  const getEntityValue = original(column, "getEntityValue");
  column.getEntityValue = (row, transform) => {
    const value = getEntityValue(row, transform);
    const isFine =
      value instanceof Date &&
      exactTime(value, spellingCounts) !== exactTime(new Date(value), spellingCounts);
    return isFine && !(value instanceof FineTime)
      ? new FineTime(value instanceof KeyTime ? value.source : value, spellingCounts)
      : value;
  };
}

/** Stands for a value in a raw row while TypeORM groups the rows by their JSON. */
class Tagged {
  constructor(
    readonly value: unknown,
    readonly row: string,
  ) {}

  toJSON(): string {
    return this.row;
  }

  toString(): string {
    return this.row;
  }
}

function untagged(value: unknown): unknown {
  return value instanceof Tagged ? value.value : value;
}

function groupingColumns(entity: EntityMetadata): Column[] {
  return entity.tableType === "view" ? entity.columns : entity.primaryColumns;
}

type Query = SelectQueryBuilder<ObjectLiteral>["expressionMap"];
type Alias = Query["aliases"][number];

/** The tables of a query whose rows repeat those of the others. */
function listsOf({ aliases, joinAttributes }: Query): Alias[] {
  const joined = joinAttributes.filter((join) => !join.relation || join.isMany).map(({ alias }) => alias);
  return [...aliases.filter(({ type }) => type === "from"), ...joined];
}

function textOf(values: unknown[]): string {
  const exact = values
    .map(untagged)
    .map((value) => (value instanceof Date ? exactTime(value, false) : value));
  return JSON.stringify(exact, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

/** For each raw row, how many before it are the same in every column. */
function countRepeats(rows: readonly ObjectLiteral[]): number[] {
  const counts = new Map<string, number>();
  return rows.map((row) => {
    const text = textOf(Object.values(row));
    const count = counts.get(text) ?? 0;
    counts.set(text, count + 1);
    return count;
  });
}

/**
 * Where every other list has its key in the raw rows, a repeated row is one more row of this alias. A table that is
 * joined and not selected repeats rows too, so there equal rows are one, as under `DISTINCT`.
 */
function repeatsOf(
  alias: Alias,
  rows: readonly ObjectLiteral[],
  query: Query,
  isSelected: (alias: Alias, column: Column) => boolean,
): number[] {
  const lists = listsOf(query);
  const others = lists.filter(({ name }) => name !== alias.name);
  if (others.length === lists.length) return [];
  const showsRows = (one: Alias): boolean =>
    one.hasMetadata && groupingColumns(one.metadata).some((column) => isSelected(one, column));
  if (!others.every(showsRows)) return [];
  const repeats = countRepeats(rows);
  const keyless = others.find(({ metadata }) => metadata.primaryColumns.length === 0);
  if (!keyless || !repeats.some(Boolean)) return repeats;
  throw new Error(
    `Joining ${alias.metadata.name} and ${keyless.metadata.name} would merge rows that have no key. Load one of them separately.`,
  );
}

function tagRows(
  rows: ObjectLiteral[],
  keys: string[],
  tagged: string,
  repeats: readonly number[],
  isMain: boolean,
): void {
  rows.forEach((row, position) => {
    const values = keys.map((key) => row[key]);
    if (!isMain && values.every((value) => value === null || value === undefined)) return;
    row[tagged] = new Tagged(untagged(row[tagged]), textOf([...values, repeats[position]]));
  });
}

export function keepRowsApart({ dataSource: { driver }, entities, columns, extendSelects }: Mapping): void {
  const isTime = (column: Column): boolean => /^(small)?datetime|^timestamp/.test(String(column.type));
  const isSqlite = /sqlite/.test(driver.options.type);
  for (const column of [...columns].filter(isTime)) {
    compareTimesExactly(column, isSqlite);
    const isForeignKey = column.referencedColumn && !column.isPrimary && !column.entityMetadata.isJunction;
    if (isForeignKey && driver.options.type !== "mssql") noticeFineChanges(column, isSqlite);
  }

  const prepareHydratedValue = original(driver, "prepareHydratedValue");
  driver.prepareHydratedValue = (value, column) => prepareHydratedValue(untagged(value), column);
  extendSelects(
    (Base) =>
      class extends Base {
        override setParameter(key: string, value: unknown): this {
          return super.setParameter(key, untagged(value));
        }

        protected override async loadRawResults(runner: QueryRunner): Promise<ObjectLiteral[]> {
          const rows: ObjectLiteral[] = await super.loadRawResults(runner);
          const {
            queryEntity,
            extraAppendedAndWhereCondition: page,
            aliases,
            mainAlias,
          } = this.expressionMap;
          const keyOf = ({ name }: Alias, column: Column): string =>
            DriverUtils.buildAlias(driver, undefined, name, column.databaseName);
          const isSelected = (alias: Alias, column: Column): boolean =>
            keyOf(alias, column) in (rows[0] ?? {});
          // With `take` or `skip`, a copy of the builder reads the rows of the page.
          for (const alias of queryEntity || page ? aliases : []) {
            if (!alias.hasMetadata || !entities.has(alias.metadata)) continue;
            const grouping = groupingColumns(alias.metadata);
            const tagged = grouping.find((one) => !one.isDiscriminator && isSelected(alias, one));
            if (!tagged) continue;
            const keys = grouping.map((column) => keyOf(alias, column));
            const isMain = alias.name === mainAlias?.name;
            if (alias.metadata.primaryColumns.length === 0) {
              const repeats = repeatsOf(alias, rows, this.expressionMap, isSelected);
              tagRows(rows, keys, keyOf(alias, tagged), repeats, isMain);
              continue;
            }
            if (grouping.length > 1 || grouping.some((one) => isTime(one) || one.type === "blob"))
              tagRows(rows, keys, keyOf(alias, tagged), [], isMain);
            if (!isSqlite) continue;
            // SQLite lets a key be null, and then only the other columns tell the rows apart.
            const unkeyed = rows.filter((row) => keys.some((key) => untagged(row[key]) === null));
            if (unkeyed.length === 0) continue;
            const all = alias.metadata.columns.flatMap((column) =>
              column.query ? [] : keyOf(alias, column),
            );
            const repeats = repeatsOf(alias, unkeyed, this.expressionMap, isSelected);
            tagRows(unkeyed, all, keyOf(alias, tagged), repeats, isMain);
          }
          return rows;
        }

        protected override async executeEntitiesAndRawResults(
          runner: QueryRunner,
        ): Promise<{ entities: ObjectLiteral[]; raw: unknown[] }> {
          const results = await super.executeEntitiesAndRawResults(runner);
          const isCorrected = (alias: Alias): boolean => alias.hasMetadata && entities.has(alias.metadata);
          if (!this.expressionMap.aliases.some(isCorrected)) return results;
          for (const row of results.raw) for (const key in row) row[key] = untagged(row[key]);
          return results;
        }
      },
  );
}

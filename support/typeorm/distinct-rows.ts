// Keeps apart the rows that TypeORM would take for one: those whose keys differ in less than a millisecond or only
// in where the parts of the key end, and equal rows of a view or a table with no key.
import type { EntityMetadata, ObjectLiteral, QueryRunner, SelectQueryBuilder } from "typeorm";
import { DriverUtils } from "typeorm/driver/DriverUtils.js";
import { formatTime, readTime, rememberStored, storedValue } from "../values/time.js";
import type { Column, Mapping } from "./correct.js";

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
  const getEntityValueMap = column.getEntityValueMap.bind(column);
  column.getEntityValueMap = (row) => {
    const map = getEntityValueMap(row);
    const value = map?.[column.propertyName];
    const isTime = value instanceof Date && !(value instanceof KeyTime);
    return isTime ? { [column.propertyName]: new KeyTime(value, spellingCounts) } : map;
  };
  const setEntityValue = column.setEntityValue.bind(column);
  column.setEntityValue = (row, value) =>
    setEntityValue(row, value instanceof KeyTime ? value.source : value);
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

/** Whether no other join repeats the rows of the alias. */
function isOnlyList(alias: string, { expressionMap }: SelectQueryBuilder<ObjectLiteral>): boolean {
  const lists = expressionMap.joinAttributes.filter((join) => !join.relation || join.isMany);
  if (expressionMap.aliases.filter(({ type }) => type === "from").length > 1) return false;
  if (alias === expressionMap.mainAlias?.name) return lists.length === 0;
  return (
    lists.length === 1 &&
    lists[0]?.alias.name === alias &&
    lists[0].parentAlias === expressionMap.mainAlias?.name
  );
}

function tagRows(
  rows: ObjectLiteral[],
  keys: string[],
  tagged: string,
  isOwnRow: boolean,
  isMain: boolean,
): void {
  rows.forEach((row, position) => {
    const values = keys.map((key) => row[key]);
    if (!(tagged in row) || (!isMain && values.every((value) => value === null || value === undefined)))
      return;
    const exact = values.map((value) => (value instanceof Date ? exactTime(value, false) : value));
    const text = JSON.stringify(exact, (_, value) => (typeof value === "bigint" ? String(value) : value));
    row[tagged] = new Tagged(row[tagged], isOwnRow ? String(position) : text);
  });
}

export function keepRowsApart({ dataSource: { driver }, entities, columns, extendSelects }: Mapping): void {
  const isTime = (column: Column): boolean => /^(small)?datetime|^timestamp/.test(String(column.type));
  for (const column of [...columns].filter(isTime))
    compareTimesExactly(column, /sqlite/.test(driver.options.type));

  const prepareHydratedValue = driver.prepareHydratedValue.bind(driver);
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
          // With `take` or `skip`, a copy of the builder reads the rows of the page.
          for (const alias of queryEntity || page ? aliases : []) {
            if (!alias.hasMetadata || !entities.has(alias.metadata)) continue;
            const { name, metadata } = alias;
            const grouping = groupingColumns(metadata);
            const isKeyless = metadata.primaryColumns.length === 0;
            if (!isKeyless && grouping.length === 1 && !grouping.some(isTime)) continue;
            const keyOf = (column: Column): string =>
              DriverUtils.buildAlias(driver, undefined, name, column.databaseName);
            const tagged = grouping.find((one) => !one.isDiscriminator && keyOf(one) in (rows[0] ?? {}));
            const isOwnRow = isKeyless && isOnlyList(name, this);
            if (tagged) tagRows(rows, grouping.map(keyOf), keyOf(tagged), isOwnRow, name === mainAlias?.name);
          }
          return rows;
        }

        protected override async executeEntitiesAndRawResults(
          runner: QueryRunner,
        ): Promise<{ entities: ObjectLiteral[]; raw: unknown[] }> {
          const results = await super.executeEntitiesAndRawResults(runner);
          for (const row of results.raw) for (const key in row) row[key] = untagged(row[key]);
          return results;
        }
      },
  );
}

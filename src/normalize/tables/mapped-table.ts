import type { Engine } from "../../catalog/catalog.js";
import { canBeNull, type Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { mustGet } from "../../collections/maps.js";
import { isSameSet, isWithin } from "../../collections/sets.js";
import type { Entity } from "../../model/entity.js";
import { configError, pathTo, unknownNameError } from "../config-error.js";
import type { ColumnConfig, TableConfig } from "../options.js";
import { uniqueKeys, type UniqueKey } from "./unique-keys.js";

/** A table of the catalog, with what the config says of it. */
export interface ConfiguredTable {
  readonly id: string;
  readonly table: Table;
  /** Whether it passed the filters, and so may become an entity. */
  readonly selected: boolean;
  /** Whether a platform owns it. */
  readonly external: boolean;
  readonly config: TableConfig;
  /** Where `config` stands in the config file, or would stand. */
  readonly path: string;
}

/** A table with its keys worked out. */
export interface MappedTable extends ConfiguredTable {
  readonly columns: ReadonlyMap<string, Column>;
  readonly columnConfigs: ReadonlyMap<string, false | ColumnConfig>;
  readonly uniqueKeys: readonly UniqueKey[];
  /** The columns that identify a row. Empty when none do. */
  readonly key: readonly string[];
  readonly keySource: Entity["keySource"];
}

type WithColumns = Pick<MappedTable, "id" | "columns">;

export function isView(table: Table): boolean {
  return table.kind === "view" || table.kind === "materialized-view";
}

export function isOmitted(table: MappedTable, column: string): boolean {
  return table.columnConfigs.get(column) === false;
}

/** A key column counts as never null, although a view or SQLite may not say so. */
export function isNullable(table: MappedTable, column: string): boolean {
  return canBeNull(mustGet(table.columns, column)) && !table.key.includes(column);
}

export function uniqueKeyWithin(table: MappedTable, columns: readonly string[]): UniqueKey | undefined {
  return table.uniqueKeys.find((key) => isWithin(key.columns, columns));
}

/** The column that the config names at `path`. */
export function requireColumn(table: WithColumns, name: string, path: string): Column {
  const column = table.columns.get(name);
  if (column) return column;
  throw unknownNameError({
    path,
    problem: `${table.id} has no column`,
    name,
    known: [...table.columns.keys()],
  });
}

/** As `requireColumn`, for a setting that needs the column's property. */
export function requireMappedColumn(table: MappedTable, name: string, path: string): Column {
  if (!isOmitted(table, name)) return requireColumn(table, name, path);
  const omission = pathTo(table.path, "columns", name);
  throw configError(path, `it needs ${table.id}.${name}, which is left out.`, `Remove ${omission}.`);
}

export function requireDistinct(columns: readonly string[], path: string): void {
  if (columns.length > 0 && new Set(columns).size === columns.length) return;
  throw configError(path, "the list of columns is empty or repeats one.", "List each column once.");
}

function configuredKey(table: ConfiguredTable & WithColumns): UniqueKey | undefined {
  const { key } = table.config;
  if (!key) return undefined;
  const path = pathTo(table.path, "key");
  requireDistinct(key, path);
  for (const column of key) requireColumn(table, column, path);
  const { primaryKey } = table.table;
  if (!primaryKey) return { columns: key, description: "the configured key" };
  if (isSameSet(primaryKey.columns, key)) return undefined;
  throw configError(
    path,
    `${table.id} already has the primary key (${primaryKey.columns.join(", ")}).`,
    "Remove the entry: a key is only for a view or a table that has none.",
  );
}

function chooseKey(
  table: ConfiguredTable & WithColumns,
  declared: readonly UniqueKey[],
): Pick<MappedTable, "key" | "keySource" | "uniqueKeys"> {
  const configured = configuredKey(table);
  const { primaryKey } = table.table;
  if (primaryKey) return { key: primaryKey.columns, keySource: "primary-key", uniqueKeys: declared };
  if (configured)
    return { key: configured.columns, keySource: "config", uniqueKeys: [...declared, configured] };
  const neverNull = declared.find(
    (key) => !key.columns.some((name) => canBeNull(mustGet(table.columns, name))),
  );
  return {
    key: neverNull?.columns ?? [],
    keySource: neverNull ? "unique-key" : "none",
    uniqueKeys: declared,
  };
}

function checkColumnConfigs(table: MappedTable): void {
  for (const [name, config] of table.columnConfigs) {
    const path = pathTo(table.path, "columns", name);
    requireColumn(table, name, path);
    if (config === false && table.key.includes(name)) {
      const problem = `${name} is part of the key of ${table.id}, so it cannot be left out.`;
      throw configError(path, problem, "Remove the entry, or exclude the whole table.");
    }
  }
  if (table.columnConfigs.size > 0 && table.table.columns.every(({ name }) => isOmitted(table, name))) {
    const problem = `every column of ${table.id} is left out.`;
    throw configError(pathTo(table.path, "columns"), problem, "Exclude the whole table instead.");
  }
}

export function mapTable(configured: ConfiguredTable, engine: Engine): MappedTable {
  const columns = new Map<string, Column>();
  for (const column of configured.table.columns) columns.set(column.name, column);
  const { id, table, selected, external, config, path } = configured;
  const {
    key,
    keySource,
    uniqueKeys: keys,
  } = chooseKey({ id, table, selected, external, config, path, columns }, uniqueKeys(table, engine));
  const columnConfigs = new Map(Object.entries(config.columns ?? {}));
  const mapped = {
    id,
    table,
    selected,
    external,
    config,
    path,
    columns,
    columnConfigs,
    key,
    keySource,
    uniqueKeys: keys,
  };
  checkColumnConfigs(mapped);
  return mapped;
}

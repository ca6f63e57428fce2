// Lets TypeORM's migrations read SQLite tables that it did not create.
import { TableCheck, type Driver, type EntityMetadata, type Table, type TableColumn } from "typeorm";
import { original, type Column, type Mapping } from "./correct.js";

const typeAliases = new Map(
  Object.entries({ int: "integer", char: "character", bool: "boolean", timestamp: "datetime" }),
);

function recogniseColumn(found: TableColumn, column: Column, driver: Driver): void {
  const [, name = "", length = ""] = /^(\w+)(?:\((\d+)\))?$/.exec(found.type) ?? [];
  const alias = typeAliases.get(name);
  if (alias) Object.assign(found, { type: alias, length });
  const bare = (sql: string | undefined): string | undefined => sql?.replace(/^[\s(]+|[\s)]+$/g, "");
  const mapped = driver.normalizeDefault(column);
  if (bare(found.default) === bare(mapped)) found.default = mapped;
  if (found.isPrimary) found.isNullable = false;
  found.isGenerated = found.isPrimary && column.isGenerated;
  found.generationStrategy = found.isGenerated ? "increment" : undefined;
}

/** Gives the constraints that the table has the names that the mapping has for them. */
function recogniseConstraints(table: Table, entity: EntityMetadata, sql: string): void {
  const keyOf = (names: string[], target = ""): string =>
    JSON.stringify([[...names].sort(), target.toLowerCase()]);
  const unmatched = new Set(entity.foreignKeys);
  for (const found of table.foreignKeys) {
    const wanted = keyOf(found.columnNames, found.referencedTableName);
    const key = [...unmatched].find((one) => keyOf(one.columnNames, one.referencedTablePath) === wanted);
    if (!key) continue;
    unmatched.delete(key);
    const {
      name,
      columnNames,
      referencedColumnNames,
      referencedTablePath: referencedTableName,
      deferrable,
    } = key;
    Object.assign(found, { name, columnNames, referencedColumnNames, referencedTableName, deferrable });
  }
  for (const found of table.uniques) {
    const unique = entity.uniques.find(
      ({ columns }) => columns.map(({ databaseName }) => databaseName).join() === found.columnNames.join(),
    );
    found.name = unique?.name ?? found.name;
  }
  for (const check of entity.checks) {
    const isRead = table.checks.some(({ name }) => name === check.name);
    if (!isRead && sql.includes(check.expression)) table.checks.push(TableCheck.create(check));
  }
}

/** TypeORM finds keys and constraints by matching the text that it would have written, and rebuilds any other table. */
export function recogniseSqliteTables({ dataSource: { driver }, entities }: Mapping): void {
  if (!/sqlite|sqljs/.test(driver.options.type)) return;
  const roots = [...entities].filter(([{ tableType }, { entity }]) => entity && tableType === "regular");
  const byTable = new Map(roots.map(([entity]) => [entity.tablePath, entity]));
  // On SQLite, a data source has one query runner.
  const runner = driver.createQueryRunner("master");
  const getTables = original(runner, "getTables");
  runner.getTables = async (names) => {
    const tables = await getTables(names);
    for (const table of tables) {
      const entity = byTable.get(table.name);
      if (!entity) continue;
      const [{ sql }] = await runner.query("SELECT sql FROM sqlite_master WHERE name = ?", [table.name]);
      table.withoutRowid = /\)[^)]*without\s+rowid[^)]*$/i.test(sql);
      recogniseConstraints(table, entity, sql);
      for (const found of table.columns) {
        const column = entity.findColumnWithDatabaseName(found.name);
        if (column) recogniseColumn(found, column, driver);
      }
    }
    return tables;
  };
}

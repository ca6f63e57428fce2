import { literal } from "../../render/literal.js";
import { sqliteAliases } from "./dialects/sqlite.js";

/** The statements of `corrections.ts` that let TypeORM's schema diff read SQLite tables that it did not create. */
export const sqliteSource: readonly string[] = [
  `const typeAliases = new Map(Object.entries(${literal(sqliteAliases)}));`,
  `function recogniseColumn(found: TableColumn, column: ColumnMetadata, driver: Driver): void {
  const [, name = "", length = ""] = /^(\\w+)(?:\\((\\d+)\\))?$/.exec(found.type) ?? [];
  const alias = typeAliases.get(name);
  if (alias) Object.assign(found, { type: alias, length });
  const bare = (sql: string | undefined) => sql?.replace(/^[\\s(]+|[\\s)]+$/g, "");
  const mapped = driver.normalizeDefault(column);
  if (bare(found.default) === bare(mapped)) found.default = mapped;
  if (found.isPrimary) found.isNullable = false;
  found.isGenerated = found.isPrimary && column.isGenerated;
  found.generationStrategy = found.isGenerated ? "increment" : undefined;
}`,
  `/** Gives the constraints that the table has the names that the mapping has for them. */
function recogniseConstraints(table: Table, entity: EntityMetadata, sql: string): void {
  const keyOf = (names: string[], target = "") => JSON.stringify([[...names].sort(), target.toLowerCase()]);
  const keys = [...entity.foreignKeys];
  for (const found of table.foreignKeys) {
    const position = keys.findIndex(
      (key) =>
        keyOf(key.columnNames, key.referencedTablePath) === keyOf(found.columnNames, found.referencedTableName),
    );
    if (position < 0) continue;
    const { name, columnNames, referencedColumnNames, referencedTablePath, deferrable } = keys.splice(position, 1)[0]!;
    Object.assign(found, { name, columnNames, referencedColumnNames, referencedTableName: referencedTablePath, deferrable });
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
}`,
  `/** TypeORM finds keys and constraints by matching the text that it would have written, and rebuilds any other table. */
function recogniseTables({ entityMetadatas, driver }: DataSource): void {
  const entities = entityMetadatas.filter(({ target, tableType }) => corrected.has(target) && tableType === "regular");
  if (entities.length === 0 || !/sqlite|sqljs/.test(driver.options.type)) return;
  // On SQLite, a data source has one query runner.
  const runner = driver.createQueryRunner("master");
  const getTables = runner.getTables.bind(runner);
  runner.getTables = async (names) => {
    const tables = await getTables(names);
    for (const table of tables) {
      const entity = entities.find(({ tablePath }) => tablePath === table.name);
      if (!entity) continue;
      const [{ sql }] = await runner.query("SELECT sql FROM sqlite_master WHERE name = ?", [table.name]);
      table.withoutRowid = /\\)[^)]*without\\s+rowid[^)]*$/i.test(sql);
      recogniseConstraints(table, entity, sql);
      for (const found of table.columns) {
        const column = entity.findColumnWithDatabaseName(found.name);
        if (column) recogniseColumn(found, column, driver);
      }
    }
    return tables;
  };
}`,
];

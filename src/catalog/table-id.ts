import type { Database } from "./catalog.js";
import type { QualifiedName } from "./table.js";

function quoted(name: string): string {
  return /[."]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}

/**
 * The name by which warnings and the manifest know a table: `sales.order`. On MySQL and SQLite the default
 * schema is left out, because it is the name of the database and differs between copies of one schema.
 */
export function tableId(database: Pick<Database, "engine" | "defaultSchema">, table: QualifiedName): string {
  const schemaIsDatabase = database.engine === "mysql" || database.engine === "sqlite";
  if (schemaIsDatabase && table.schema === database.defaultSchema) return quoted(table.name);
  return `${quoted(table.schema)}.${quoted(table.name)}`;
}

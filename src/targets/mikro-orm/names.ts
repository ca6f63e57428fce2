import type { Database, Engine } from "../../catalog/catalog.js";
import type { QualifiedName } from "../../catalog/table.js";
import type { OrmProfile } from "./orm-profile.js";

/** The column that MikroORM's default naming strategy gives a property. */
export function defaultFieldName(property: string): string {
  return property.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();
}

/** MikroORM and knex read these inside a name as a path, a placeholder, an alias or a wildcard. */
const queryMarks = /[.?]|\sas\s|^\s|\s$|^\*$|~~~/i;

export function isUsableTableName({ schema, name }: QualifiedName, { database }: OrmProfile): boolean {
  return !queryMarks.test(name) && (schema === database.defaultSchema || !queryMarks.test(schema));
}

/** MikroORM also compiles column names into JavaScript, as `row.name` or, unescaped on 6, as `row['name']`. */
export function isUsableColumnName(name: string, { major }: OrmProfile): boolean {
  if (queryMarks.test(name) || /^\d\w*$|^__proto__$|^\[.*]$/.test(name) || name in {}) return false;
  return major > 6 || !/['\\\n\r]/.test(name);
}

export function quoteName(name: string, engine: Engine): string {
  if (engine === "mssql") return `[${name.replaceAll("]", "]]")}]`;
  const quote = engine === "mysql" ? "`" : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

export function schemaOf({ schema }: QualifiedName, { defaultSchema }: Database): string | undefined {
  return schema === defaultSchema ? undefined : schema;
}

export function quoteTable(table: QualifiedName, database: Database): string {
  const parts = [schemaOf(table, database), table.name].filter((part) => part !== undefined);
  return parts.map((part) => quoteName(part, database.engine)).join(".");
}

// What TypeORM knows of a row once it has inserted it.
import type { Database } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { isReturningMariaDb, keyFilling } from "../shared/key-filling.js";
import { sqlLiteral } from "../shared/sql-literal.js";
import type { ColumnMapping } from "./mapping.js";
import { modeOf, needsStamp } from "./roles.js";

/** Whether TypeORM gets the values of a new row from the insert itself. Otherwise it needs the key to ask for them. */
function insertReturns(database: Database, table: Table): boolean {
  const { engine } = database;
  return (
    isReturningMariaDb(database) || (engine === "postgres" && !table.routesInserts) || engine === "mssql"
  );
}

/** A part of the key that the server may fill, and TypeORM would not learn. */
export function isUnreturnedKey({ property }: ColumnMapping, entity: Entity, database: Database): boolean {
  if (!property.primary || entity.readOnly || insertReturns(database, entity.table)) return false;
  const filling = keyFilling(entity.table, property.column);
  return filling !== undefined && (filling !== "identity" || database.engine === "postgres");
}

/** SQL that gives what a part of the key would be filled with, where it can be asked before the insert. */
export function fillingSql(column: Column, table: Table): string | undefined {
  const { name, default: given, identity } = column;
  if (keyFilling(table, column) === "trigger") return undefined;
  if (given && "sql" in given && given.kind !== "null") return given.sql;
  if (identity !== "by-default") return undefined;
  const path = [table.schema, table.name].map((part) => `"${part.replaceAll('"', '""')}"`).join(".");
  return `nextval(pg_get_serial_sequence(${sqlLiteral(path, "postgres")}, ${sqlLiteral(name, "postgres")}))`;
}

/** An unreturned key of text that defaults to `uuid()`, which TypeORM can as well make itself. */
export function takesOwnUuid(column: ColumnMapping, entity: Entity, database: Database): boolean {
  const given = column.property.column.default;
  const isUuid = given?.kind === "expression" && /^\(?uuid\(\)\)?$/i.test(given.sql);
  return isUuid && /char$/.test(column.type.type) && isUnreturnedKey(column, entity, database);
}

/** Whether the server may store another spelling than it was given: padded, rounded or in capitals. */
function isRespelled({ type, property }: ColumnMapping, { engine }: Database): boolean {
  if (engine === "sqlite") return false;
  if (type.valueType === "Date" || /^(uniqueidentifier|timetz|time|interval|money)$/.test(type.type))
    return true;
  if (/^(numeric|decimal)$/.test(type.type)) return (property.column.type.scale ?? 0) > 0;
  return engine !== "mysql" && /^n?char$/.test(type.type);
}

/**
 * After an insert, a column that TypeORM did not read keeps the given value or null, and the next save writes that
 * over what the server put there.
 */
function isFilledUnseen({ property, type }: ColumnMapping, table: Table, { engine }: Database): boolean {
  const { default: given, type: stored } = property.column;
  // Spatial values need converting, and SQL Server's OUTPUT shows neither old text types nor the work of a trigger.
  if (engine === "mssql" || /^geo|(point|linestring|polygon)$/.test(type.type)) return false;
  if (table.hasInsertTrigger) return true;
  return property.nullable && (given?.kind === "unknown" || stored.domain?.hasDefault === true);
}

/** Whether TypeORM must be told to read the column back after an insert. */
export function needsReadingBack(
  column: ColumnMapping,
  { table, readOnly }: Entity,
  database: Database,
): boolean {
  const { generation, options, property } = column;
  if (readOnly || table.routesInserts || property.hidden) return false;
  // TypeORM reads these back anyway.
  if (generation || modeOf(property) || options.default !== undefined || options.asExpression !== undefined)
    return false;
  if (property.role === "computed" || needsStamp(property)) return true;
  if (!property.primary) return isFilledUnseen(column, table, database);
  const isFilled = insertReturns(database, table) && keyFilling(table, property.column) !== undefined;
  return isFilled || isRespelled(column, database);
}

import type { Database } from "../../../catalog/catalog.js";
import type { Column } from "../../../catalog/column.js";
import type { Table } from "../../../catalog/table.js";
import { warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import { isUniqueTime, nullableKeyParts, untypedKeyParts } from "../../shared/exact-values.js";
import { keyFilling } from "../../shared/key-filling.js";
import { sqlLiteral } from "../../shared/sql-literal.js";
import type { OrmProfile } from "../dialects/dialect.js";
import type { ColumnMapping } from "../mapping.js";
import type { Needs } from "./needs.js";

/** Whether TypeORM gets the values of a new row from the insert itself. Otherwise it needs the key to ask for them. */
function insertReturns({ engine, product, version }: Database, table: Table): boolean {
  if (product === "MariaDB") return !/^(5|10\.[0-4])\./.test(version);
  return (engine === "postgres" && !table.routesInserts) || engine === "mssql";
}

/** SQL that gives what the column would be filled with, where it can be asked before the insert. */
function fillingSql({ name, default: given, identity }: Column, table: Table): string | undefined {
  if (given && "sql" in given && given.kind !== "null") return given.sql;
  if (identity !== "by-default") return undefined;
  const path = [table.schema, table.name].map((part) => `"${part.replaceAll('"', '""')}"`).join(".");
  return `nextval(pg_get_serial_sequence(${sqlLiteral(path, "postgres")}, ${sqlLiteral(name, "postgres")}))`;
}

/** Whether the server may store another spelling than it was given: padded, rounded or in capitals. */
function isRespelled({ type, property }: ColumnMapping, { engine }: Database): boolean {
  if (engine === "sqlite") return false;
  if (type.valueType === "Date" || /^(uniqueidentifier|timetz|time|interval|money)$/.test(type.type))
    return true;
  if (/^(numeric|decimal)$/.test(type.type)) return (property.column.type.scale ?? 0) > 0;
  return engine !== "mysql" && /^n?char$/.test(type.type);
}

function addKeyNeeds(column: ColumnMapping, root: Entity, needs: Needs, { database }: OrmProfile): void {
  const { table, name: entity } = root;
  const stored = column.property.column;
  const filling = keyFilling(table, stored);
  const returns = insertReturns(database, table);
  if (isRespelled(column, database) || (returns && filling)) needs.readBack.add(stored.name);
  if (column.type.valueType === "Date") {
    needs.steps.add("keepRowsApart");
    if (database.product === "MySQL") needs.steps.add("readInsertedRows");
    needs.refuse("needsGeneratedSource", stored.name, `${entity} has a time in its key`);
  }
  if (returns || !filling || (filling === "identity" && database.engine !== "postgres")) return;
  const sql = filling === "trigger" ? undefined : fillingSql(stored, table);
  if (sql !== undefined) {
    needs.steps.add("readInsertedRows");
    needs.keyDefaults.set(stored.name, sql);
    needs.refuse(
      "omissionNeedsGeneratedSource",
      stored.name,
      `${entity} has a key that an insert cannot return`,
    );
    return;
  }
  const property = `${entity}.${column.property.name}`;
  needs.transformers.set(stored.name, { file: "transformers", name: "keyMustBeGiven", argument: property });
  const message = `The server cannot return a key that it fills in here, so an insert without ${property} throws.`;
  needs.warnings.push(warning("typeorm-unreturned-key", root.tableId, message));
}

/**
 * After an insert, a column that TypeORM did not read keeps the given value or null, and the next save writes that
 * over what the server put there.
 */
function isFilledUnseen({ property, type }: ColumnMapping, table: Table, { engine }: Database): boolean {
  const { default: given, type: stored } = property.column;
  // Spatial values need converting, and SQL Server's OUTPUT shows neither old text types nor the work of a trigger.
  if (property.primary || engine === "mssql" || /^geo|(point|linestring|polygon)$/.test(type.type))
    return false;
  if (table.hasInsertTrigger) return true;
  return property.nullable && (given?.kind === "unknown" || stored.domain?.hasDefault === true);
}

/** What a table needs for each row to be one object, and for a new object to get its row's key and values. */
export function addRowNeeds(
  columns: readonly ColumnMapping[],
  root: Entity,
  needs: Needs,
  orm: OrmProfile,
): void {
  if (root.readOnly) {
    needs.steps.add("keepRowsApart");
    // TypeORM gives one object for equal rows.
    const first = columns[0]?.property.column.name;
    if (first !== undefined && root.key.length === 0)
      needs.refuse("needsGeneratedSource", first, `${root.name} has no key to tell equal rows apart`);
    return;
  }
  const key = columns.filter(({ property }) => property.primary);
  for (const column of key) addKeyNeeds(column, root, needs, orm);
  for (const { property, type } of columns) {
    const isUnique = isUniqueTime(property.column, root.table, orm.database.engine);
    if (type.valueType !== "Date" || !(property.joined || isUnique)) continue;
    if (property.joined) needs.steps.add("keepRowsApart");
    needs.refuse("writesNeedGeneratedSource", property.column.name, `${root.name} has a time in a key`);
  }
  for (const { column } of nullableKeyParts(root)) {
    needs.steps.add("keepRowsApart").add("refuseNullKeys");
    needs.refuse("nullNeedsGeneratedSource", column.name, `${root.name} may have null in its key`);
  }
  if (untypedKeyParts(root, orm.database.engine).length > 0) needs.steps.add("keepRowsApart");
  const isChosen = ({ property }: ColumnMapping): boolean => !keyFilling(root.table, property.column);
  if (orm.refusesDoubtfulWrites && key.some(isChosen)) needs.steps.add("refuseKeyChanges");
  // TypeORM 0.3 joins the parts of a key with `_`, so that (a_b, c) and (a, b_c) are one row.
  const texts = key.filter(({ type }) => /char|text/.test(type.type));
  for (const { property } of orm.legacy && texts.length > 1 ? texts : []) {
    needs.steps.add("keepRowsApart");
    const reason = `${root.name} has an underscore in a key of several parts`;
    needs.refuse("underscoreNeedsGeneratedSource", property.column.name, reason);
  }
  if (root.table.routesInserts) {
    needs.steps.add("readInsertedRows");
    needs.readBack.clear();
    const written = columns.find(({ property }) => !property.primary && !property.column.generated) ?? key[0];
    const reason = `${root.name} has rows that a trigger or rule may put elsewhere`;
    if (written) needs.refuse("writesNeedGeneratedSource", written.property.column.name, reason);
    return;
  }
  for (const column of columns) {
    const { name } = column.property.column;
    if (isFilledUnseen(column, root.table, orm.database)) needs.readBack.add(name);
    // TypeORM reads these back anyway.
    const { default: given, asExpression } = column.options;
    if (column.generation || given !== undefined || asExpression !== undefined) needs.readBack.delete(name);
  }
}

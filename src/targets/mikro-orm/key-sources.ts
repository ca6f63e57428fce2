import type { Database } from "../../catalog/catalog.js";
import { isFilledByDatabase, type Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { referencesOf, type KeyNavigation } from "../../model/navigation.js";
import type { Options } from "../../render/literal.js";
import { sqliteKind } from "../shared/driver-values.js";
import { isReturningMariaDb, keyFilling } from "../shared/key-filling.js";
import { sqlLiteral } from "../shared/sql-literal.js";
import { isNullable } from "./describe/stored-relation.js";
import { quoteTable, schemaOf } from "./names.js";
import type { Plan } from "./plan/plan.js";
import { typeOf } from "./types/type-of.js";

/** The key's columns that no relation writes. */
function scalarKey(entity: Entity, { keys, writtenByRelation }: Plan): Column[] {
  const key = entity.readOnly ? [] : keys.of(entity);
  return key.filter((property) => !writtenByRelation.has(property)).map(({ column }) => column);
}

function canReturn({ routesInserts }: Table, database: Database): boolean {
  return database.engine === "mysql" ? isReturningMariaDb(database) : !routesInserts;
}

/** The server may store such a key in another spelling than it is given. */
function isRespelled({ type }: Column, { engine }: Database): boolean {
  if (engine === "sqlite" || engine === "mssql") return false;
  return /^(numeric|decimal|character|time.*|datetime)$/.test(type.name);
}

/** Whether MikroORM would miss the key of a new row, or take a wrong one. */
function needsSource(entity: Entity, plan: Plan): boolean {
  const { table } = entity;
  const { database } = plan.orm;
  const key = scalarKey(entity, plan);
  const filled = key.filter((column) => keyFilling(table, column));
  if (table.routesInserts || key.some((column) => isRespelled(column, database))) return key.length > 0;
  if (filled.length === 0) return false;
  if (plan.keys.of(entity).length > 1) return true;
  // On these, MikroORM takes the number of the last insert for the key. On the others, any returned `id`.
  if (/mysql|sqlite/.test(database.engine)) return filled[0]?.identity === undefined;
  const hasOtherId = table.columns.some((one) => one.name === "id" && !key.includes(one));
  return hasOtherId || (table.hasInsertTrigger === true && database.engine === "postgres");
}

/** Whether the default is MySQL's `uuid()`, for which the program can make one as well. */
export function hasUuidDefault({ default: initial, type }: Column): boolean {
  return (
    initial?.kind === "expression" && /^\(*uuid\(\)\)*$/i.test(initial.sql) && /char|uuid/.test(type.name)
  );
}

/** Whether the mapping gives this part of the key its default, since MikroORM would not learn it after the insert. */
export function isFilledBeforeInsert(entity: Entity, column: Column, plan: Plan): boolean {
  if (plan.safeguards.has("storedKeys", entity) || !scalarKey(entity, plan).includes(column)) return false;
  if (plan.orm.database.engine === "mysql" && hasUuidDefault(column)) return true;
  const isLearned = plan.orm.database.engine !== "mysql" && plan.keys.of(entity).length === 1;
  return !isLearned && keyFilling(entity.table, column) === "constant";
}

/** Why a new object would miss its stored key even with ordinary values, if it would. */
export function missesKey(entity: Entity, plan: Plan): string | undefined {
  if (!keySourceOf(entity, plan)) return undefined;
  const { table } = entity;
  const { database } = plan.orm;
  const key = scalarKey(entity, plan);
  if (table.routesInserts) return "a trigger or a rule may put its new rows elsewhere";
  const respelled = key.filter((column) => isRespelled(column, database)).map(({ type }) => type);
  if (respelled.some(({ name }) => name.includes("time"))) return "it has a time in its key";
  if (respelled.some(({ scale }) => scale)) return "it has a decimal in its key";
  const fillings = key
    .filter((column) => !isFilledBeforeInsert(entity, column, plan))
    .flatMap((column) => keyFilling(table, column) ?? []);
  if (fillings.length === 0) return undefined;
  if (plan.keys.of(entity).length === 1) {
    const isReturned = (one: Column): boolean =>
      one.name === "id" && !key.includes(one) && keyFilling(table, one) !== undefined;
    if (database.engine !== "mysql")
      return table.columns.some(isReturned) ? "MikroORM would take its column id for the key" : undefined;
    if (fillings.includes("identity")) return undefined;
  }
  return fillings.includes("trigger") ? "a trigger may fill its key" : "the database fills its key";
}

/** SQL for the number that the last insert has drawn for the column. */
function drawnNumber(table: Table, column: Column, database: Database): string | undefined {
  if (database.engine === "mysql") return column.identity && "last_insert_id()";
  const literal = (text: string): string => sqlLiteral(text, database.engine);
  const current = column.identity
    ? `currval(pg_get_serial_sequence(${literal(quoteTable(table, database))}, ${literal(column.name)}))`
    : column.default?.kind === "sequence" && column.default.sql.replace("nextval(", "currval(");
  return current ? `cast(${current} as ${column.type.raw})` : undefined;
}

function defaultValue(table: Table, column: Column, database: Database): string | undefined {
  const { default: initial, type } = column;
  if (!initial || !("sql" in initial) || keyFilling(table, column) === "trigger") return undefined;
  if (drawnNumber(table, column, database)) return undefined;
  return database.engine === "postgres" ? `cast(${initial.sql} as ${type.raw})` : initial.sql;
}

/** The columns that the server may fill, with no way to learn what it put there. */
export function unreadableKey(entity: Entity, plan: Plan): Column[] {
  const { table } = entity;
  const { database } = plan.orm;
  if (canReturn(table, database) || !plan.safeguards.has("storedKeys", entity)) return [];
  return scalarKey(entity, plan).filter(
    (one) =>
      keyFilling(table, one) && !drawnNumber(table, one, database) && !defaultValue(table, one, database),
  );
}

/** The entity's entry for `storedKeys` in the support code, if it needs one. */
export function keySourceOf(entity: Entity, plan: Plan): Options | undefined {
  if (plan.index.tableParent(entity) || !needsSource(entity, plan)) return undefined;
  const { table } = entity;
  const { database } = plan.orm;
  const name = [schemaOf(table, database), table.name].filter((part) => part !== undefined).join(".");
  if (canReturn(table, database)) return { table: name, returning: true };
  const byColumn = (sqlOf: typeof drawnNumber): Options | undefined => {
    const entries = scalarKey(entity, plan).map((column) => [column.name, sqlOf(table, column, database)]);
    return entries.some(([, sql]) => sql) ? Object.fromEntries(entries) : undefined;
  };
  return { table: name, before: byColumn(defaultValue), after: byColumn(drawnNumber) };
}

/** The relations by which each row must point at a row of its own table, perhaps itself. */
export function requiredSelfReferences(entity: Entity, { index, stored }: Plan): KeyNavigation[] {
  return referencesOf(entity).filter((navigation) => {
    const binding = stored.get(navigation);
    return binding && !isNullable(binding) && index.entity(navigation.target).tableId === entity.tableId;
  });
}

/** The columns of those relations that nothing but the program can fill, so that an insert must know its target's key. */
export function unfilledSelfColumns(entity: Entity, plan: Plan): Column[] {
  if (entity.readOnly || entity.table.hasInsertTrigger) return [];
  return requiredSelfReferences(entity, plan)
    .flatMap((navigation) => plan.stored.get(navigation)?.own ?? [])
    .map(({ column }) => column)
    .filter((column) => !isFilledByDatabase(column));
}

/** SQLite's keys and foreign keys that have 64 bits and are read as numbers. */
export function roundedKeyColumns(entity: Entity, { keys, orm: { database } }: Plan): Column[] {
  if (database.engine !== "sqlite") return [];
  const foreignKeys = referencesOf(entity).flatMap(({ columns }) => columns.map(({ column }) => column));
  return entity.properties
    .filter((property) => keys.of(entity).includes(property) || foreignKeys.includes(property.column.name))
    .filter((property) => typeOf(property, database).valueType === "number")
    .map(({ column }) => column)
    .filter(({ type }) => sqliteKind(type) === "integer");
}

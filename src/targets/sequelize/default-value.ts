import type { Engine } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity, Property } from "../../model/entity.js";
import { constantAs } from "../shared/constants.js";
import type { ModelIndex } from "../shared/model-index.js";
import { jsonType } from "../shared/value-type.js";
import { typeOf } from "./types/type-of.js";

/** A discriminator or a condition's value from the config, as the property holds it. */
export function constantFor(
  property: Property | undefined,
  value: string | number,
  index: ModelIndex,
): string | number | boolean {
  if (!property) return value;
  return constantAs(typeOf(property, index.model.database.engine).valueType, String(value)) ?? value;
}

/** A constant for the instance to start with, or SQL for the database to work out in the INSERT. */
export type DefaultValue = { readonly constant: string | number | boolean } | { readonly sql: string };

/** What Sequelize takes for a bind parameter, even inside quotes. */
export const bindMark = /\B\$[$\w]/;

/** Whether the SQL of a default means the same in an INSERT that Sequelize sends. */
function worksAsValue(sql: string, column: Column, table: Table, engine: Engine): boolean {
  if (bindMark.test(sql)) return false;
  if (engine === "mssql") return !/newsequentialid/i.test(sql);
  if (engine !== "mysql") return true;
  // A timestamp is printed in the zone of the session that read it, and an expression may name other columns.
  if (column.default?.kind === "literal") return column.type.name !== "timestamp";
  return !sql.includes("`") || !table.columns.some(({ name }) => sql.includes(`\`${name}\``));
}

/** SQLite has no `DEFAULT` keyword to fall back on, so its strings are cut after each `$`. */
function withoutBindMarks(sql: string): string {
  return sql.replace(/'(?:[^']|'')*'/g, (text) =>
    bindMark.test(text) ? `(${text.replaceAll("$", () => "$' || '")})` : text,
  );
}

/** The default of a column, if it has one that an attribute can carry. */
export function defaultOf(property: Property, { table }: Entity, engine: Engine): DefaultValue | undefined {
  const { column } = property;
  const given = column.default;
  const byKeyword = engine === "sqlite" ? undefined : { sql: "DEFAULT" };
  if (given === undefined) return column.identity || column.type.domain?.hasDefault ? byKeyword : undefined;
  if (given.kind === "null") return undefined;
  if (given.kind === "unknown") return byKeyword;
  const constant =
    given.kind === "literal" ? constantAs(typeOf(property, engine).valueType, given.value) : undefined;
  if (constant !== undefined) return { constant };
  const sql = engine === "sqlite" ? withoutBindMarks(given.sql) : given.sql;
  return worksAsValue(sql, column, table, engine) ? { sql } : byKeyword;
}

/** The SQL by which the database fills a column that it does not count. */
export function defaultSql(property: Property, entity: Entity, engine: Engine): string | undefined {
  const value = property.column.identity ? undefined : defaultOf(property, entity, engine);
  return value && "sql" in value ? value.sql : undefined;
}

export function dropsMilliseconds({ type }: Column, engine: Engine): boolean {
  return engine === "mysql" && (type.precision ?? 0) < 3;
}

export type OwnDefault =
  "DataTypes.UUIDV1" | "DataTypes.UUIDV4" | "DataTypes.NOW" | "thisSecond" | "{}" | "[]";

/** The same default for Sequelize to work out, so that the object has the value where the insert returns none. */
export function ownDefault(property: Property, engine: Engine): OwnDefault | undefined {
  const { type, default: given } = property.column;
  if (given === undefined || given.kind === "unknown") return undefined;
  const sql = given.sql.toLowerCase().replace(/^\((.*)\)$/, "$1");
  const { valueType } = typeOf(property, engine);
  if (valueType === "string" && engine === "mysql" && Number(type.length ?? 36) >= 36) {
    if (sql === "uuid()") return "DataTypes.UUIDV1";
    if (sql === "uuid_v4()") return "DataTypes.UUIDV4";
  }
  if (valueType === "Date" && /^((current_timestamp|now)(\(\d?\))?|datetime\('now'\))$/.test(sql)) {
    return dropsMilliseconds(property.column, engine) ? "thisSecond" : "DataTypes.NOW";
  }
  if (valueType !== jsonType) return undefined;
  if (/^((_\w+)?'\{\}'|json_object\(\))$/.test(sql)) return "{}";
  return /^((_\w+)?'\[\]'|json_array\(\))$/.test(sql) ? "[]" : undefined;
}

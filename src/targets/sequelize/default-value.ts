import type { Engine } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Property } from "../../model/entity.js";
import { constantAs } from "../shared/constants.js";
import type { ModelIndex } from "../shared/model-index.js";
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
export function defaultValueOf(
  column: Column,
  valueType: string,
  table: Table,
  engine: Engine,
): DefaultValue | undefined {
  const given = column.default;
  const byKeyword = engine === "sqlite" ? undefined : { sql: "DEFAULT" };
  if (given === undefined) return column.identity || column.type.domain?.hasDefault ? byKeyword : undefined;
  if (given.kind === "null") return undefined;
  if (given.kind === "unknown") return byKeyword;
  const constant = given.kind === "literal" ? constantAs(valueType, given.value) : undefined;
  if (constant !== undefined) return { constant };
  const sql = engine === "sqlite" ? withoutBindMarks(given.sql) : given.sql;
  return worksAsValue(sql, column, table, engine) ? { sql } : byKeyword;
}

import type { Column, ColumnType } from "../../../catalog/column.js";
import type { Options } from "../../../render/literal.js";
import { mssqlValue } from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import { exactNumber, sqlFunction } from "./dialect.js";
import type { Dialect, MappedDefault, MappedType } from "./dialect.js";

const converted = new Map([
  ["date", "string"],
  ["time", "string"],
  ["geometry", "string"],
  ["geography", "string"],
  ["vector", "number[]"],
]);

function detailsOf({ name, length, precision, scale }: ColumnType): Options {
  // TypeORM would write the reference system 0, which a geography cannot have. This one is the server's default.
  if (name === "geography") return { srid: 4326 };
  if (name === "decimal" || name === "numeric") return { precision, scale };
  if (/^(time|datetime2|datetimeoffset)$/.test(name)) return { precision: unless(precision, 7) };
  if (/^(n?char|binary)$/.test(name)) return { length: unless(length, 1) };
  return /^(n?varchar|varbinary|vector)$/.test(name) ? { length: length === "max" ? "MAX" : length } : {};
}

function typeOf({ type }: Column): MappedType {
  const value = mssqlValue(type);
  if (value === undefined) return { type: "sql_variant", valueType: "unknown", unknown: true };
  if (type.name === "json") return { type: "nvarchar", valueType: value, details: { length: "MAX" } };
  return { type: type.name, valueType: converted.get(type.name) ?? value, details: detailsOf(type) };
}

function defaultOf({ identity, default: given }: Column, { valueType }: MappedType): MappedDefault {
  if (identity) return { generation: "increment" };
  if (given === undefined || given.kind === "unknown") return {};
  // It is legal only as a default, and this is the one mapping for which TypeORM expects it.
  if (/^newsequentialid\(\)$/i.test(given.sql)) return { generation: "uuid" };
  if (given.kind !== "literal") return { value: sqlFunction(given.sql) };
  if (valueType === "boolean" && /^[01]$/.test(given.sql)) return { value: given.sql === "1" };
  if (given.sql === `'${given.value}'`) return { value: given.value };
  return { value: exactNumber(given.sql) ?? sqlFunction(given.sql) };
}

function misreading({ type, default: given }: Column, mapped: MappedType): string | undefined {
  if (mapped.type !== type.name) return `the type ${type.raw}`;
  // TypeORM strips the first and last bracket even where they are no pair.
  return given && "sql" in given && /^\([^]*\)$/.test(given.sql) ? "its default" : undefined;
}

export const mssql: Dialect = {
  typeOf: ({ column }) => typeOf(column),
  defaultOf: ({ column }, mapped) => defaultOf(column, mapped),
  misreading: ({ column }, mapped) => misreading(column, mapped),
};

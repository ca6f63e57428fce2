// Columns whose values a JavaScript value does not hold whole, where that can harm or confuse rows.
import type { Engine } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity, Property } from "../../model/entity.js";
import { sqliteKind } from "./driver-values.js";

/** A time with digits beyond the millisecond in a unique index, where two copies without them would clash. */
export function isUniqueTime({ name, type }: Column, { indexes }: Table, engine: Engine): boolean {
  const usualDigits = { postgres: 6, mysql: 0, mssql: 7, sqlite: 0 }[engine];
  const isTime =
    /^(timestamp|datetime2|datetimeoffset)/.test(type.name) ||
    (engine === "mysql" && type.name === "datetime");
  if (!isTime || type.dimensions !== undefined || (type.precision ?? usualDigits) <= 3) return false;
  return indexes.some(({ unique, parts }) => unique && parts.some(({ column }) => column === name));
}

/** A SQL Server decimal that can pass 2^53. The driver reads it as a number. */
export function isWideDecimal({ type }: Column, engine: Engine): boolean {
  const { name, precision = 18, scale = 0 } = type;
  return engine === "mssql" && /^(decimal|numeric)$/.test(name) && precision - scale > 15;
}

/** The parts of a key that the table lets be null, as SQLite does unless it is told `NOT NULL`. */
export function nullableKeyParts({ properties, readOnly }: Entity): Property[] {
  return readOnly ? [] : properties.filter(({ primary, column }) => primary && column.nullable);
}

/** On PostgreSQL. NaN is not equal to itself in JavaScript, so an ORM sees a change. */
export function canBeNan({ type }: Column): boolean {
  return /^(real|double precision|numeric)$/.test(type.name) && type.dimensions === undefined;
}

/** The parts of a key that SQLite stores as they are given, so that 1 and `'1'` are two rows. */
export function untypedKeyParts({ properties }: Entity, engine: Engine): Property[] {
  return engine === "sqlite"
    ? properties.filter(({ primary, column }) => primary && sqliteKind(column.type) === "any")
    : [];
}

// What an entity's columns show of the safeguards that it needs, or may need.
import type { Engine } from "../../../catalog/catalog.js";
import type { Entity, Property } from "../../../model/entity.js";
import { sqliteKind, type SqliteKind } from "../../shared/driver-values.js";
import { isUniqueTime, isWideDecimal } from "../../shared/exact-values.js";
import { jsonType } from "../../shared/value-type.js";
import type { Shapes } from "../context.js";
import { dateTypes } from "../types/sqlite.js";
import { findsRows } from "../types/type-builders.js";
import { typeOf } from "../types/type-of.js";

/** The base class of a hierarchy maps the whole table. */
function mappedBy(entity: Entity, { index }: Shapes): readonly Property[] {
  return index.tableParent(entity) ? [] : index.tableFamily(entity).flatMap((one) => one.properties);
}

type Test = (entity: Entity, shapes: Shapes) => boolean;

export function hasColumn(engine: Engine, test: (property: Property, entity: Entity) => unknown): Test {
  return (entity, shapes) =>
    shapes.engine === engine && mappedBy(entity, shapes).some((one) => test(one, entity));
}

export function hasType(engine: Engine, ...names: readonly string[]): Test {
  return hasColumn(engine, ({ column }) => names.includes(column.type.name));
}

export function hasSqliteKind(...kinds: readonly SqliteKind[]): Test {
  return hasColumn("sqlite", ({ column }) => kinds.some((kind) => kind === sqliteKind(column.type)));
}

export function hasUniqueTime(engine: Engine): Test {
  return hasColumn(engine, ({ column }, { table }) => isUniqueTime(column, table, engine));
}

export function isTime(property: Property, engine: Engine): boolean {
  return typeOf(property, engine).valueType === "Date";
}

const zonelessTypes: Readonly<Record<Engine, readonly string[]>> = {
  postgres: ["timestamp without time zone"],
  mysql: ["datetime", "timestamp"],
  sqlite: dateTypes,
  mssql: ["datetime", "datetime2", "smalldatetime"],
};

/** Why a time must go back to the database as the text that it was read from, on this engine. */
export function whyExactTimes(engine: Engine, entity: Entity, shapes: Shapes): string | undefined {
  if (shapes.engine !== engine) return undefined;
  const times = mappedBy(entity, shapes).filter((one) => findsRows(one) && isTime(one, engine));
  if (times.some(({ primary }) => primary)) return "it has a time in its key";
  if (times.length > 0) return "a foreign key joins by one of its times";
  const isLocal = shapes.timeZone === "local" && hasType(engine, ...zonelessTypes[engine])(entity, shapes);
  return isLocal ? "its times are local" : undefined;
}

export const hasZeroDateDefault = hasColumn(
  "mysql",
  ({ column: { type, default: given } }) =>
    /^(date|datetime|timestamp)$/.test(type.name) &&
    given?.kind === "literal" &&
    /^0000|-00/.test(given.value),
);

/** Sequelize itself parses a DATETIME, and fails on a number or on a text that ends in Z. */
export const hasOddTimeDefault = hasColumn(
  "sqlite",
  ({ column: { type, default: given } }) =>
    dateTypes.includes(type.name) &&
    given !== undefined &&
    "sql" in given &&
    /^\(*(unixepoch\(|julianday\(|\d)|%s|[\dfS]Z'/i.test(given.sql),
);

export const hasLetterBoolean = hasColumn("sqlite", (one) =>
  typeOf(one, "sqlite").needs?.includes("letterBoolean"),
);

/** Why `save` would look for the row by another value than the stored one. */
export function whyStoredKey(entity: Entity, { index, engine }: Shapes): string | undefined {
  const key = index.rootOf(entity).properties.filter(({ primary }) => primary);
  if (key.some((one) => isTime(one, engine))) return "it has a time in its key";
  const hasBits = key.some((one) => typeOf(one, engine).needs?.includes("bitKeyType"));
  return hasBits ? "it has bits in its key" : undefined;
}

export function hasOddColumnName(entity: Entity, shapes: Shapes): boolean {
  return mappedBy(shapes.index.rootOf(entity), shapes).some(({ column }) => /[().]/.test(column.name));
}

/** A part of the key can be 0, false or empty: the database does not count it, and it is no uuid, time or binary. */
export function mayHaveFalsyKey({ properties }: Entity, { engine }: Shapes): boolean {
  return properties.some((property) => {
    const { primary, column } = property;
    if (!primary || column.identity || /^(uuid|uniqueidentifier)$/.test(column.type.name)) return false;
    return /^(number|string|boolean)/.test(typeOf(property, engine).valueType);
  });
}

/** The driver reads these as doubles, so an integer beyond 2^53 in them loses digits. */
export function writesRoundedNumbers({ readOnly, properties }: Entity, { engine }: Shapes): boolean {
  const isRounded = (one: Property): boolean =>
    typeOf(one, engine).valueType.includes(jsonType) || isWideDecimal(one.column, engine);
  return !readOnly && properties.some(isRounded);
}

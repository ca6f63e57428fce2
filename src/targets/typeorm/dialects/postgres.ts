import type { Column, ColumnDefault, ColumnType } from "../../../catalog/column.js";
import type { Table } from "../../../catalog/table.js";
import type { Options, Value } from "../../../render/literal.js";
import { isArrayOfDomain, postgresShortNames, postgresValue } from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import { arrayOf } from "../../shared/value-type.js";
import { exactNumber, sqlFunction } from "./dialect.js";
import type { Dialect, MappedDefault, MappedType, OrmProfile } from "./dialect.js";

/** The driver reads these, but TypeORM has no name for them. */
const unnamed = /^(oid|name|"char"|pg_lsn|xid|reg\w+)$/;
/** TypeORM converts single values of these, and would garble an array. */
const scalarOnly = /^(hstore|ltree|cube|vector|halfvec|geometry|geography)$/;

const converted = new Map([
  ["date", "string"],
  ["hstore", "Record<string, string | null>"],
  ["cube", "number[]"],
  ["vector", "number[]"],
  ["halfvec", "number[]"],
  ["geometry", "object"],
  ["geography", "object"],
]);

function hasNoName(type: ColumnType): boolean {
  if (type.dimensions === undefined) return unnamed.test(type.name);
  // TypeORM reads an array of enums by splitting its text at the commas.
  const isUnsplittable =
    type.name === "enum" && (type.dimensions > 1 || /,/.test(type.values?.join("") ?? ""));
  return unnamed.test(type.name) || scalarOnly.test(type.name) || isArrayOfDomain(type) || isUnsplittable;
}

function detailsOf({ name, raw, length, precision, scale, dimensions }: ColumnType): Options {
  if (name === "numeric") return { precision, scale: unless(scale, 0) };
  if (name === "geometry" || name === "geography") {
    const [, spatialFeatureType, srid] = /\((\w+)(?:,(\d+))?\)/.exec(raw) ?? [];
    return { spatialFeatureType, srid: srid === undefined ? undefined : Number(srid) };
  }
  return {
    length: name === "character" || name === "bit" ? unless(length, 1) : length,
    // TypeORM does not read the fractional seconds of an array.
    precision: dimensions === undefined ? unless(precision, 6) : undefined,
  };
}

function typeOf({ type }: Column, legacy: boolean): MappedType {
  const value = postgresValue(type);
  if (value === undefined) return { type: "text", valueType: "string", unknown: true };
  if (hasNoName(type)) return { type: "text", valueType: value };
  const { name, dimensions } = type;
  const array = dimensions !== undefined || undefined;
  if (name === "enum")
    return { type: name, valueType: arrayOf("string", dimensions ?? 0), reading: { array } };
  return {
    type: postgresShortNames.get(name) ?? name,
    valueType: array ? value : (converted.get(name) ?? value),
    reading: { array, hstoreType: name === "hstore" ? "object" : undefined },
    details: detailsOf(type),
    transformer: name === "interval" ? { file: "postgres-interval", name: "intervalTransformer" } : undefined,
    unwritable: array ? /^(jsonb?|point)$/.test(name) : legacy && /^(point|circle)$/.test(name),
  };
}

/** Whether TypeORM takes the default for that of a serial column, by the name of the sequence. */
function isOwnSequence(sql: string, column: string, table: Table): boolean {
  const tail = column.slice(0, Math.max(29, 58 - table.name.length));
  const whole = `${table.name}_${column}_seq`;
  const name = whole.length > 63 ? `${table.name.slice(0, 29)}_${tail}_seq` : whole;
  const bare = sql.replaceAll('"', "");
  return [name, `${table.schema}.${name}`].some((path) => bare === `nextval('${path}'::regclass)`);
}

/** The default as TypeORM reads it from the database. */
function asRead(sql: string): string {
  if (sql.includes("'now'::text")) return sql;
  return sql.replace(/::[\w\s.[\]\-"]+/g, "").replace(/^(-?\d+)$/, "'$1'");
}

function plainValue(given: ColumnDefault & { kind: "literal" }, mapped: MappedType): Value | undefined {
  if (given.form === "boolean") return given.value === "true";
  if (mapped.type.startsWith("json") || asRead(given.sql) !== `'${given.value}'`) return undefined;
  return mapped.valueType === "number" ? (exactNumber(given.value) ?? given.value) : given.value;
}

function defaultOf(column: Column, mapped: MappedType, table: Table): MappedDefault {
  const given = column.default;
  if (column.identity === "always" || column.identity === "by-default") return { generation: "identity" };
  if (given === undefined || given.kind === "unknown") return {};
  if (isOwnSequence(given.sql, column.name, table)) {
    // TypeORM never writes an `increment` column, which would cut a foreign key off from its relation.
    const isForeignKey = table.foreignKeys.some(({ columns }) => columns.includes(column.name));
    return { generation: isForeignKey ? "identity" : "increment" };
  }
  if (mapped.type === "uuid" && /^(gen_random_uuid\(\)$|uuid_generate_v\d\(\))/.test(given.sql)) {
    return { generation: "uuid" };
  }
  const plain = given.kind === "literal" ? plainValue(given, mapped) : undefined;
  if (plain !== undefined) return { value: plain };
  const read = asRead(given.sql);
  const quoted = given.kind === "literal" ? `'${given.value.replaceAll("'", "''")}'` : undefined;
  if (read === quoted || /^nextval\('[^':]*'\)$/.test(read)) return { value: sqlFunction(read) };
  // TypeORM compares with the mapping's text in lower case, and 0.3 rewrites what names the current time.
  const isRecognised = read === given.sql && !/[A-Z]|current_time|localtime/.test(read);
  return { value: sqlFunction(given.sql), needsCorrection: !isRecognised };
}

function misreading(
  { name, type, default: given }: Column,
  mapped: MappedType,
  table: Table,
  { legacy, database }: OrmProfile,
): string | undefined {
  if (type.domain) return "a domain";
  const hasOddSize = /,-\d/.test(type.raw) || (legacy && type.name.startsWith("geo"));
  if (mapped.unknown || hasNoName(type) || hasOddSize) return `the type ${type.raw}`;
  // Outside the default schema, TypeORM cuts a long sequence name at another place than PostgreSQL does.
  const isCut = `${table.name}_${name}_seq`.length > 63 && table.schema !== database.defaultSchema;
  if (given?.kind === "sequence" && isCut) return "the long name of its sequence";
  // TypeORM takes it for generated only if the function's schema is on the application's search path.
  if (given?.kind === "expression" && /^\S+\.(uuid_generate_v|gen_random_uuid)/.test(given.sql))
    return "its default";
  if (type.enum === undefined) return type.raw.includes(".") ? "a type outside the search path" : undefined;
  if (type.enum.schema !== table.schema) return "an enum of another schema";
  return type.enum.name.startsWith("_") || !type.values?.length ? `the enum ${type.raw}` : undefined;
}

export const postgres: Dialect = {
  typeOf: ({ column }, { legacy }) => typeOf(column, legacy),
  defaultOf: ({ column }, mapped, table) => defaultOf(column, mapped, table),
  misreading: ({ column }, mapped, table, orm) => misreading(column, mapped, table, orm),
};

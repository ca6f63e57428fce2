import type { ColumnType } from "../../catalog/column.js";
import type { Property } from "../../model/entity.js";
import { arrayOf, jsonType } from "./value-type.js";

type Typed = Pick<Property, "column" | "typeOverride" | "joined"> & Partial<Pick<Property, "primary">>;

/**
 * Whether a MySQL column is a `tinyint(1)` that nothing shows to be a number: not its numbering, default or config.
 * A key is always a number, as a boolean would make one row of those numbered 1, 2 and 3.
 */
export function isMysqlFlag({ column, typeOverride, primary, joined }: Typed): boolean {
  const { type, identity, default: given } = column;
  if (type.name !== "tinyint" || type.displayWidth !== 1 || primary || joined) return false;
  const isWanted = typeOverride === undefined || typeOverride.type === "boolean";
  const isCounted = identity !== undefined || (given?.kind === "literal" && !/^[01]$/.test(given.value));
  return isWanted && !isCounted;
}

// What each driver returns for a type, before an ORM converts it. `undefined` is for a type that is not known.

/** Turns lists of type names, each under its value and parted by commas, into a map by name. */
export function byTypeName(groups: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(groups).flatMap(([value, names]) => names.split(/,\s*/).map((name) => [name, value])),
  );
}

/** The usual short names of the PostgreSQL types that the catalog spells out. */
export const postgresShortNames: ReadonlyMap<string, string> = new Map([
  ["character varying", "varchar"],
  ["character", "char"],
  ["bit varying", "varbit"],
  ["timestamp without time zone", "timestamp"],
  ["timestamp with time zone", "timestamptz"],
  ["time without time zone", "time"],
  ["time with time zone", "timetz"],
]);

const intervalType =
  "{ years?: number; months?: number; days?: number; hours?: number; minutes?: number; seconds?: number; milliseconds?: number }";

const postgresScalars = byTypeName({
  number: "smallint, integer, real, double precision, oid",
  boolean: "boolean",
  Buffer: "bytea",
  Date: "date, timestamp without time zone, timestamp with time zone",
  [jsonType]: "json, jsonb",
  [intervalType]: "interval",
  "{ x: number; y: number }": "point",
  "{ x: number; y: number; radius: number }": "circle",
  string: `bigint, numeric, money, character, character varying, text, name, "char", enum, uuid, xml, jsonpath,
    time without time zone, time with time zone, bit, bit varying, inet, cidr, macaddr, macaddr8, line, lseg, box,
    path, polygon, tsvector, tsquery, int4range, int8range, numrange, tsrange, tstzrange, daterange,
    int4multirange, int8multirange, nummultirange, tsmultirange, tstzmultirange, datemultirange, pg_lsn, xid,
    regclass, regproc, regtype, citext, hstore, ltree, cube, vector, halfvec, geometry, geography`,
});

const parsedArrays = new Set(
  `boolean, bytea, smallint, integer, oid, bigint, point, real, double precision, numeric, regproc, character,
  character varying, text, inet, cidr, macaddr, date, timestamp without time zone, timestamp with time zone,
  time without time zone, time with time zone, interval, json, jsonb, numrange, uuid, money`.split(/,\s*/),
);

/** An array of a domain has a type id of its own, unlike a domain over an array. */
export function isArrayOfDomain({ domain, raw }: ColumnType): boolean {
  return domain !== undefined && raw.endsWith("[]");
}

/** node-postgres. It parses arrays of some built-in types, and returns the others as their text. */
export function postgresValue(type: ColumnType): string | undefined {
  const element = postgresScalars.get(type.name);
  if (element === undefined || type.dimensions === undefined) return element;
  if (!parsedArrays.has(type.name) || isArrayOfDomain(type)) return "string";
  return arrayOf(type.name === "numeric" ? "number" : element, type.dimensions);
}

const mysqlValues = byTypeName({
  number: "tinyint, smallint, mediumint, int, float, double, year",
  Date: "date, datetime, timestamp",
  Buffer: "bit, binary, varbinary, tinyblob, blob, mediumblob, longblob",
  [jsonType]: "json",
  "number[]": "vector",
  object: `geometry, point, linestring, polygon, multipoint, multilinestring, multipolygon, geometrycollection,
    geomcollection`,
  string: `bigint, decimal, time, char, varchar, tinytext, text, mediumtext, longtext, enum, set, uuid, inet4,
    inet6`,
});

/** mysql2, with `supportBigNumbers` and `bigNumberStrings`. */
export function mysqlValue({ name }: ColumnType): string | undefined {
  return mysqlValues.get(name);
}

const mssqlValues = byTypeName({
  number: "tinyint, smallint, int, decimal, numeric, money, smallmoney, float, real",
  boolean: "bit",
  Date: "date, time, datetime, datetime2, smalldatetime, datetimeoffset",
  Buffer: "binary, varbinary, image, rowversion, hierarchyid, geometry, geography",
  unknown: "sql_variant",
  string: "bigint, char, varchar, text, nchar, nvarchar, ntext, xml, uniqueidentifier, json, vector",
});

/** tedious. */
export function mssqlValue({ name }: ColumnType): string | undefined {
  return mssqlValues.get(name);
}

export type SqliteKind =
  | "integer"
  | "real"
  | "decimal"
  | "text"
  | "blob"
  | "boolean"
  | "date"
  | "time"
  | "datetime"
  | "json"
  | "any";

const sqliteKinds: readonly (readonly [RegExp, SqliteKind])[] = [
  [/^(any)?$/, "any"],
  [/^(bool|boolean|bit)$/, "boolean"],
  [/^date$/, "date"],
  [/^(small)?datetime|^timestamp/, "datetime"],
  [/^time(tz)?\b/, "time"],
  [/^jsonb?$/, "json"],
  [/^(uuid|guid|uniqueidentifier|string|enum|xml)$/, "text"],
  [/^((var)?binary|bytea|image)$/, "blob"],
  [/^(numeric|number|dec|decimal|(small)?money|currency)\b/, "decimal"],
  [/^(year|(small|big)?serial)$/, "integer"],
  // From here on, the rules of affinity: https://www.sqlite.org/datatype3.html#determination_of_column_affinity
  [/^(?!.*point|interval).*int/, "integer"],
  [/char|clob|text/, "text"],
  [/blob/, "blob"],
  [/real|floa|doub/, "real"],
];

/** A declared type that some programs fill with text, and others with bytes. */
export function isSqliteGuid({ name }: ColumnType): boolean {
  return /^(uuid|guid|uniqueidentifier)$/.test(name);
}

/** What a SQLite column holds: bytes where the config says so of a GUID, and otherwise what it is meant to. */
export function storedSqliteKind({ column: { type }, typeOverride }: Typed): SqliteKind | undefined {
  return isSqliteGuid(type) && typeOverride?.type === "Buffer" ? "blob" : sqliteKind(type);
}

/** What a SQLite column is meant to hold, by its declared type: first known names, then affinity. */
export function sqliteKind({ name }: ColumnType): SqliteKind | undefined {
  return sqliteKinds.find(([pattern]) => pattern.test(name))?.[1];
}

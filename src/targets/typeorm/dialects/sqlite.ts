import type { Column, ColumnType } from "../../../catalog/column.js";
import type { Property } from "../../../model/entity.js";
import type { Options } from "../../../render/literal.js";
import { storedSqliteKind, type SqliteKind } from "../../shared/driver-values.js";
import { jsonType } from "../../shared/value-type.js";
import { exactNumber, sqlFunction, type Dialect, type MappedDefault, type MappedType } from "./dialect.js";

interface Family {
  readonly type: string;
  readonly valueType: string;
  /** Other declared types of this kind that TypeORM knows by their own name. */
  readonly others?: RegExp;
}

const families: Readonly<Record<SqliteKind, Family>> = {
  integer: {
    type: "integer",
    valueType: "number",
    others: /^((tiny|small|medium|big)int|unsigned big int|int[28])$/,
  },
  real: { type: "real", valueType: "number", others: /^(double|double precision|float)$/ },
  decimal: { type: "numeric", valueType: "number", others: /^decimal$/ },
  text: {
    type: "text",
    valueType: "string",
    others: /^(n?varchar|nchar|(varying |native )?character|clob)$/,
  },
  blob: { type: "blob", valueType: "Buffer" },
  boolean: { type: "boolean", valueType: "boolean" },
  date: { type: "date", valueType: "string" },
  time: { type: "time", valueType: "string" },
  datetime: { type: "datetime", valueType: "Date" },
  json: { type: "json", valueType: jsonType },
  any: { type: "blob", valueType: "unknown" },
};

function detailsOf({ name, length, precision, scale }: ColumnType, kind: SqliteKind): Options | undefined {
  if (kind === "text" || kind === "blob") return { length: length === 0 ? undefined : length };
  if (name === "datetime" || name === "time") return { precision };
  return kind === "real" || kind === "decimal" ? { precision, scale } : undefined;
}

function typeOf(property: Property): MappedType {
  const {
    column: { type },
    typeOverride,
  } = property;
  const kind = storedSqliteKind(property);
  if (kind === undefined) return { ...families.any, unknown: true };
  const { type: usual, valueType, others } = families[kind];
  const name = type.name === "char" ? "character" : type.name;
  const mapped = { type: others?.test(name) ? name : usual, valueType, details: detailsOf(type, kind) };
  // The driver rounds integers beyond 2^53, so one that the user wants as a string is selected as text.
  const isWantedAsText = kind === "integer" && typeOverride?.type === "string";
  const transformer = { file: "sqlite-integer-text", name: "integerTextTransformer" };
  return isWantedAsText ? { ...mapped, valueType: "string", transformer } : mapped;
}

/** SQLite has no `DEFAULT` in `VALUES`, so TypeORM puts the mapping's default into each insert. */
function defaultOf({ identity, default: given }: Column, { valueType }: MappedType): MappedDefault {
  if (identity) return { generation: "increment" };
  if (given === undefined || given.kind === "unknown") return {};
  if (given.kind !== "literal") return { value: sqlFunction(given.sql) };
  const { value, form, sql } = given;
  if (valueType === "boolean" && /^[01]$/.test(sql)) return { value: sql === "1" };
  if (form !== "string") return { value: exactNumber(sql) ?? sqlFunction(sql) };
  const isPlain = !value.includes("'") && valueType !== jsonType;
  return { value: isPlain ? value : sqlFunction(`'${value.replaceAll("'", "''")}'`) };
}

/** `support/typeorm/sqlite-tables.ts` makes TypeORM take each of these for the type that it knows. */
const aliases = /^(int|char|bool|timestamp)$/;

function misreading({ column }: Property, { type, details }: MappedType): string | undefined {
  const { raw, name } = column.type;
  const sizes = [details?.length, details?.precision, details?.scale].filter((size) => size !== undefined);
  const spelling = aliases.test(name) ? name : type;
  const declared = sizes.length === 0 ? spelling : `${spelling}(${sizes.join(",")})`;
  if (raw.toLowerCase().replace(", ", ",") !== declared) return `the type of ${column.name}`;
  const given = column.default;
  const isBareName = given?.kind === "literal" && given.form === "string" && !given.sql.startsWith("'");
  return isBareName ? `the default of ${column.name}` : undefined;
}

export const sqlite: Dialect = {
  typeOf,
  defaultOf: ({ column }, mapped) => defaultOf(column, mapped),
  misreading,
};

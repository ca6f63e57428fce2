import type { ColumnType } from "../../../catalog/column.js";
import { byTypeName, isArrayOfDomain, postgresValue } from "../../shared/driver-values.js";
import { arrayOf } from "../../shared/value-type.js";
import type { SupportName } from "../support-module.js";
import type { AttributeType, Times, TypedColumn } from "./attribute-type.js";
import { dataType, findsRows, plainType, supportType, timeType, unknownType } from "./type-builders.js";

const dataTypes = byTypeName({
  SMALLINT: "smallint",
  INTEGER: "integer",
  BIGINT: "bigint",
  REAL: "real",
  DOUBLE: "double precision",
  BOOLEAN: "boolean",
  TEXT: "text",
  CITEXT: "citext",
  UUID: "uuid",
  BLOB: "bytea",
  DATEONLY: "date",
  DATE: "timestamp with time zone, timestamp without time zone",
  TIME: "time without time zone",
  JSON: "json",
  JSONB: "jsonb",
  INET: "inet",
  CIDR: "cidr",
  MACADDR: "macaddr",
  TSVECTOR: "tsvector",
  GEOMETRY: "geometry",
  GEOGRAPHY: "geography",
  "RANGE(DataTypes.INTEGER)": "int4range",
  "RANGE(DataTypes.BIGINT)": "int8range",
  "RANGE(DataTypes.DECIMAL)": "numrange",
  "RANGE(DataTypes.DATEONLY)": "daterange",
  "RANGE(DataTypes.DATE)": "tsrange, tstzrange",
});

function rangeOf(bound: string): string {
  return `{ value: ${bound} | null; inclusive: boolean }[]`;
}

/** The types that Sequelize parses itself, alone or in an array. */
const parsedValues = byTypeName({
  string: "date, numeric, citext, enum",
  object: "geometry, geography",
  "Record<string, string | null>": "hstore",
  [rangeOf("number")]: "int4range",
  [rangeOf("string")]: "int8range, numrange, daterange",
  [rangeOf("Date")]: "tsrange, tstzrange",
});

/** For what is read as an object, but written as text. */
const writers = new Map<string, SupportName>([
  ["interval", "intervalText"],
  ["point", "pointText"],
  ["circle", "circleText"],
  ["hstore", "hstoreText"],
]);

/** `DataTypes.ARRAY` garbles other elements, or casts them to a type that is not the column's. */
const safeElements = new Set(["smallint", "integer", "bigint", "boolean", "text", "uuid"]);

function valueTypeOf(type: ColumnType): string | undefined {
  const element = isArrayOfDomain(type) ? undefined : parsedValues.get(type.name);
  return element === undefined ? postgresValue(type) : arrayOf(element, type.dimensions ?? 0);
}

function arrayType({ name, raw, dimensions }: ColumnType, valueType: string): AttributeType {
  if (valueType === "string") return plainType(raw, valueType);
  if (dimensions === 1 && safeElements.has(name)) {
    return dataType(`ARRAY(DataTypes.${dataTypes.get(name)})`, valueType);
  }
  if (name.endsWith("range")) return supportType("sqlArray", raw, valueType, "rangeText");
  return supportType("sqlArray", raw, valueType, name.startsWith("json") ? "jsonText" : writers.get(name));
}

function scalarType({ name, raw, length, precision, scale }: ColumnType, valueType: string): AttributeType {
  if (name === "numeric") return dataType("DECIMAL", valueType, precision, scale || undefined);
  if (name === "character varying" && length) return dataType("STRING", valueType, length);
  if (name === "character" && length) return dataType("CHAR", valueType, length);
  const [member, toText] = [dataTypes.get(name), writers.get(name)];
  if (member) return dataType(member, valueType);
  // An enum too: with `DataTypes.ENUM`, `sync()` would create a type of its own.
  return toText ? supportType("sqlType", raw, valueType, toText) : plainType(raw, valueType);
}

function inLocalTime({ code, needs = [], valueType }: AttributeType): AttributeType {
  return { code: `inLocalTime(${code})`, needs: ["inLocalTime", ...needs], valueType };
}

export function postgresType(typed: TypedColumn, { zone, keepsText }: Times): AttributeType {
  const { type } = typed.column;
  const { name, raw } = type;
  const valueType = valueTypeOf(type);
  if (valueType === undefined) return unknownType(type);
  const isLocal = zone === "local" && ["timestamp without time zone", "tsrange"].includes(name);
  if (type.dimensions !== undefined) {
    const array = arrayType(type, valueType);
    return isLocal && valueType !== "string" ? inLocalTime(array) : array;
  }
  if (isLocal && name === "tsrange") return inLocalTime(supportType("sqlType", raw, valueType, "rangeText"));
  if (isLocal) return timeType(raw, zone);
  if (findsRows(typed) && name === "date") return supportType("dateType", raw, valueType);
  if ((keepsText || findsRows(typed)) && valueType === "Date")
    return timeType(raw, name.includes("without") ? "session" : "stated");
  return scalarType(type, valueType);
}

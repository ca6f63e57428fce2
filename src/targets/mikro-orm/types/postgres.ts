import type { ColumnType } from "../../../catalog/column.js";
import type { Property } from "../../../model/entity.js";
import {
  byTypeName,
  isArrayOfDomain,
  postgresShortNames,
  postgresValue,
} from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import { arrayOf, jsonType } from "../../shared/value-type.js";
import { customTypes } from "./custom-types.js";
import { dateAsText, fitsDouble, mapped, unparsed, type MappedType } from "./mapped-type.js";

const plainTypes = new Map([
  ["smallint", mapped("number", "smallint")],
  ["integer", mapped("number", "integer")],
  ["bigint", mapped("bigint", "bigint")],
  ["real", mapped("number", "float")],
  ["double precision", mapped("number", "double")],
  ["oid", mapped("number", "integer", { columnType: "oid" })],
  ["boolean", mapped("boolean", "boolean")],
  ["text", mapped("string", "text")],
  ["uuid", mapped("string", "uuid")],
  ["date", mapped("string", "date")],
  ["bytea", mapped("Buffer", "blob")],
  ["jsonb", mapped(jsonType, "json")],
  ["json", mapped(jsonType, "json", { columnType: "json" })],
]);

const parsedElements = byTypeName({
  number: "smallint, integer, real, double precision, oid",
  boolean: "boolean",
  Buffer: "bytea",
});

/** MikroORM sees through a domain, so this is the type below it. */
function columnTypeOf({ raw, name, length, precision, scale, domain }: ColumnType): string {
  const short = postgresShortNames.get(name);
  if (!short && !domain) return raw.replace(/(\[\])+$/, "");
  const sizes = [length, precision, scale].filter((size) => size !== undefined);
  return (short ?? name) + (sizes.length > 0 ? `(${sizes.join(",")})` : "");
}

function arrayType(type: ColumnType, dimensions: number, isKey: boolean): MappedType {
  if (type.enum && dimensions === 1 && !type.domain) {
    return { valueType: "string[]", type: "string[]", details: { array: true }, isEnum: true };
  }
  const element = isArrayOfDomain(type) ? undefined : parsedElements.get(type.name);
  const isReshaped = /^(numeric|jsonb?|point)$/.test(type.name);
  const columnType = (type.enum ? type.raw.replace(/(\[\])+$/, "") : columnTypeOf(type)) + "[]";
  const custom = isReshaped && !isKey ? customTypes.textArray : customTypes.postgresArray;
  return mapped(arrayOf(element ?? "string", dimensions), custom, { columnType });
}

export function postgresType({ column: { type } }: Property, isKey: boolean): MappedType {
  if (type.dimensions !== undefined) return arrayType(type, type.dimensions, isKey);
  const { name, length, precision, scale } = type;
  const columnType = columnTypeOf(type);
  switch (name) {
    case "enum":
      return { valueType: "string", type: "enum", isEnum: true };
    case "character":
      return mapped("string", "character", length ? { length } : { columnType: "bpchar" });
    case "character varying":
      return mapped("string", "string", length ? { length: unless(length, 255) } : { columnType });
    case "numeric":
      if (!fitsDouble(type)) return mapped("string", customTypes.verbatim, { columnType });
      return mapped("string", "decimal", { precision, scale: scale ?? 0 });
    case "timestamp with time zone":
      return isKey ? dateAsText(columnType) : unparsed("Date", customTypes.zonedTimestamp, columnType);
    case "timestamp without time zone":
      return isKey ? dateAsText(columnType) : unparsed("Date", customTypes.timestamp, columnType);
    case "interval":
    case "tsvector":
      return mapped("string", customTypes.verbatim, { columnType });
    case "point":
    case "circle":
      return mapped("string", customTypes.postgresText, { columnType });
  }

  return (
    plainTypes.get(name) ?? {
      ...mapped("string", "string", { columnType }),
      unknown: postgresValue(type) === undefined,
    }
  );
}

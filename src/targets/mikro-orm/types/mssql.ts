import type { ColumnType } from "../../../catalog/column.js";
import type { Property } from "../../../model/entity.js";
import { mssqlValue } from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import { customTypes } from "./custom-types.js";
import { fitsDouble, mapped, unparsed, type MappedType } from "./mapped-type.js";

const plainTypes = new Map([
  ["tinyint", mapped("number", "tinyint")],
  ["smallint", mapped("number", "smallint")],
  ["int", mapped("number", "integer")],
  ["bigint", mapped("bigint", "bigint")],
  ["bit", mapped("boolean", "boolean")],
  ["date", mapped("string", "date")],
  ["uniqueidentifier", mapped("string", "uuid")],
]);

/** An alias type is given as the type below it. */
function columnTypeOf({ raw, name, length, precision, scale, domain }: ColumnType): string {
  if (!domain) return raw;
  const sizes = [length, precision, scale].filter((size) => size !== undefined);
  return name + (sizes.length > 0 ? `(${sizes.join(",")})` : "");
}

export function mssqlType({ column: { type, collation } }: Property, isKey: boolean): MappedType {
  const { name, precision, scale } = type;
  const columnType = columnTypeOf(type);
  const plain = plainTypes.get(name);
  if (plain) return plain;
  if (name === "decimal" || name === "numeric") {
    return fitsDouble(type) || isKey
      ? mapped("string", "decimal", { precision, scale: scale ?? 0 })
      : mapped("string", customTypes.mssqlText, { columnType });
  }
  const value = mssqlValue(type);
  if (isKey && name === "sql_variant")
    return mapped("string | number", customTypes.unicodeText, { columnType });
  if (!isKey && (value === undefined || /^(time|hierarchyid|geometry|geography|sql_variant)$/.test(name))) {
    return { ...mapped("string", customTypes.mssqlText, { columnType }), unknown: value === undefined };
  }
  if (value === "number") return mapped(value, "float", { columnType });
  if (value === "Date") {
    return unparsed(
      value,
      name === "datetimeoffset" ? customTypes.zonedTimestamp : customTypes.timestamp,
      columnType,
    );
  }
  if (value === "Buffer") return mapped(value, "blob", { columnType: unless(columnType, "varbinary(max)") });
  if (/^(ntext|xml)$/.test(name) || (/^(var)?char$/.test(name) && collation?.endsWith("UTF8"))) {
    return mapped("string", customTypes.unicodeText, { columnType });
  }
  return mapped("string", "string", { columnType: unless(columnType, "nvarchar(255)") });
}

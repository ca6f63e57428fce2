import type { Column } from "../../../catalog/column.js";
import { mysqlValue } from "../../shared/driver-values.js";
import { unless } from "../../shared/unless.js";
import { jsonType } from "../../shared/value-type.js";
import { binaryCastType, bitType, textCastType, verbatimType } from "./custom-types.js";
import { dateAsText, fitsDouble, mapped, type MappedType } from "./mapped-type.js";

const textCast = textCastType("cast(% as char)");

export function mysqlType({ type, default: initial }: Column, isKey: boolean): MappedType {
  const { name, raw: columnType, length, precision, scale, unsigned } = type;
  const unlessPlain = { columnType: unless(columnType, name) };
  const holdsMore = initial?.kind === "literal" && !/^[01]$/.test(initial.value);
  if (columnType === "tinyint(1)" && !holdsMore) return mapped("boolean", "boolean");
  switch (name) {
    case "tinyint":
    case "smallint":
    case "mediumint":
      return mapped("number", name, { unsigned });
    case "int":
      return mapped("number", "integer", { unsigned });
    case "bigint":
      return mapped("bigint", name, { unsigned });
    case "float":
    case "double":
      return mapped("number", name, unlessPlain);
    case "decimal":
      return fitsDouble(type)
        ? mapped("string", name, { precision, scale: scale ?? 0 })
        : mapped("string", verbatimType, { columnType });
    case "year":
      return mapped("number", "integer", { columnType });
    case "char":
      return mapped("string", "character", { length });
    case "varchar":
      return mapped("string", "string", { length: unless(length, 255) });
    case "text":
    case "date":
      return mapped("string", name);
    case "datetime":
    case "timestamp":
      return isKey
        ? dateAsText(columnType)
        : mapped("Date", "datetime", { columnType: unless(columnType, "datetime") });
    case "json":
      return mapped(jsonType, name);
    case "enum":
      return { valueType: "string", type: name, isEnum: true };
    case "set":
      return mapped("string", isKey ? verbatimType : textCast, { columnType });
  }
  if (name === "bit" && (length ?? 1) === 1) return mapped("boolean", bitType, { columnType });
  const value = mysqlValue(type);
  if (value === "Buffer") return mapped(value, "blob", { columnType: unless(columnType, "blob") });
  if (value === "string") return mapped(value, "string", { columnType });
  return { ...mapped("Buffer", binaryCastType, { columnType }), unknown: value === undefined };
}

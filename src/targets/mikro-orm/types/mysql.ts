import type { Property } from "../../../model/entity.js";
import { isMysqlFlag, mysqlValue } from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import { jsonType } from "../../shared/value-type.js";
import { customTypes } from "./custom-types.js";
import { dateAsText, fitsDouble, mapped, unparsed, type MappedType } from "./mapped-type.js";

export function mysqlType(property: Property, isKey: boolean): MappedType {
  const { type } = property.column;
  const { name, raw: columnType, length, precision, scale, unsigned } = type;
  const unlessPlain = { columnType: unless(columnType, name) };
  if (columnType === "tinyint(1)" && isMysqlFlag(property)) {
    // Whoever asks for a boolean in the config gets one for every number.
    return property.typeOverride
      ? mapped("boolean", "boolean")
      : unparsed("boolean", customTypes.tinyintBoolean, columnType);
  }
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
        : mapped("string", customTypes.verbatim, { columnType });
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
      return isKey ? dateAsText(columnType) : unparsed("Date", customTypes.timestamp, columnType);
    case "json":
      return mapped(jsonType, name);
    case "enum":
      return { valueType: "string", type: name, isEnum: true };
    case "set":
      return mapped("string", isKey ? customTypes.verbatim : customTypes.mysqlText, { columnType });
  }
  if (name === "bit" && (length ?? 1) === 1) return mapped("boolean", customTypes.bit, { columnType });
  const value = mysqlValue(type);
  if (value === "Buffer") return mapped(value, "blob", { columnType: unless(columnType, "blob") });
  if (value === "string") return mapped(value, "string", { columnType });
  return { ...mapped("Buffer", customTypes.binaryCast, { columnType }), unknown: value === undefined };
}

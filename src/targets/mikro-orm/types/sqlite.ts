import type { Property } from "../../../model/entity.js";
import { storedSqliteKind } from "../../shared/driver-values.js";
import { jsonType } from "../../shared/value-type.js";
import { customTypes } from "./custom-types.js";
import { dateAsText, mapped, unparsed, type MappedType } from "./mapped-type.js";

/** MikroORM has one SQL type for each kind on SQLite, so the declared words are kept only where it has none. */
export function sqliteType(property: Property, isKey: boolean): MappedType {
  const {
    column: { type },
    typeOverride,
  } = property;
  const kind = storedSqliteKind(property);
  switch (kind) {
    case "integer":
      if (!/big|int8/.test(type.name) && typeOverride?.type !== "bigint") return mapped("number", kind);
      return mapped("bigint", isKey ? "bigint" : customTypes.wideInteger);
    case "real":
      return mapped("number", "float");
    case "decimal":
      return unparsed("number", customTypes.storedNumber, type.raw);
    case "boolean":
      return unparsed("boolean", customTypes.storedBoolean, "integer");
    case "text":
    case "date":
    case "time":
      return mapped("string", kind);
    case "datetime":
      return isKey ? dateAsText(kind) : unparsed("Date", customTypes.textDate, kind);
    case "blob":
      return mapped("Buffer", kind);
    case "json":
      return mapped(jsonType, kind);
    default:
      return { ...mapped("string | number | Buffer", "unknown", { columnType: "blob" }), unknown: !kind };
  }
}

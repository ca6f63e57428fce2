import { storedSqliteKind } from "../../shared/driver-values.js";
import { jsonType } from "../../shared/value-type.js";
import type { AttributeType, Times, TypedColumn } from "./attribute-type.js";
import { dataType, findsRows, plainType, supportType, timeType, unknownType } from "./type-builders.js";

/** The declared types that `readDates` of the support code parses. */
export const dateTypes = ["datetime", "datetime2", "smalldatetime", "timestamp", "timestamptz"];

/** Sequelize parses SQLite's values by the column's declared type, whatever the attribute says. */
export function sqliteType(typed: TypedColumn, { zone, keepsText }: Times): AttributeType {
  const { type, generated, default: given } = typed.column;
  const { name, raw, length, precision, scale } = type;
  switch (storedSqliteKind(typed)) {
    case "integer":
      if (!/big|int8|int64/.test(name)) return dataType("INTEGER", "number");
      return { ...dataType("BIGINT", "number"), caveat: "lossy" };
    case "real":
      return dataType("REAL", "number");
    case "decimal":
      return dataType("DECIMAL", "number", precision, scale || undefined);
    case "text":
      return length ? dataType("STRING", "string", length) : dataType("TEXT", "string");
    case "blob":
      return dataType("BLOB", "Buffer");
    case "boolean":
      return given?.kind === "literal" && /^[tf]$/.test(given.value)
        ? { code: "letterBoolean()", needs: ["letterBoolean"], valueType: "boolean" }
        : dataType("BOOLEAN", "boolean");
    case "date":
      return keepsText || findsRows(typed)
        ? supportType("dateType", raw, "string")
        : dataType("DATEONLY", "string");
    case "time":
      return dataType("TIME", "string");
    // It takes the declared types from `table_info`, which lacks generated columns.
    case "datetime":
      if (!dateTypes.includes(name) || generated) return plainType(raw, "string");
      if (findsRows(typed) || zone === "local") return timeType(raw, zone);
      return keepsText ? supportType("sqlType", raw, "Date", "utcText") : supportType("utcTime", raw, "Date");
    case "json":
      return generated ? plainType(raw, "string") : dataType("JSON", jsonType);
    case "any":
      return plainType(raw || "BLOB", "unknown");
    case undefined:
      return unknownType(type);
  }
}

import type { Column } from "../../../catalog/column.js";
import { sqliteKind } from "../../shared/driver-values.js";
import { jsonType } from "../../shared/value-type.js";
import type { AttributeType } from "./attribute-type.js";
import { dataType, plainType, supportType, unknownType } from "./type-builders.js";

/** The declared types that `readDates` of the support file parses. */
export const dateTypes = ["datetime", "datetime2", "smalldatetime", "timestamp", "timestamptz"];

const lossOfDigits = "The sqlite3 driver reads integers as numbers, which are exact only up to 2^53.";

/** Sequelize parses SQLite's values by the column's declared type, whatever the attribute says. */
export function sqliteType({ type, generated }: Column): AttributeType {
  const { name, raw, length, precision, scale } = type;
  switch (sqliteKind(type)) {
    case "integer":
      if (!/big|int8|int64/.test(name)) return dataType("INTEGER", "number");
      return { ...dataType("BIGINT", "number"), caveat: { kind: "lossy", message: lossOfDigits } };
    case "real":
      return dataType("REAL", "number");
    case "decimal":
      return dataType("DECIMAL", "number", precision, scale || undefined);
    case "text":
      return length ? dataType("STRING", "string", length) : dataType("TEXT", "string");
    case "blob":
      return dataType("BLOB", "Buffer");
    case "boolean":
      return dataType("BOOLEAN", "boolean");
    case "date":
      return dataType("DATEONLY", "string");
    case "time":
      return dataType("TIME", "string");
    // It takes the declared types from `table_info`, which lacks generated columns.
    case "datetime":
      if (!dateTypes.includes(name) || generated) return plainType(raw, "string");
      return supportType("sqlType", raw, "Date", "utcText");
    case "json":
      return generated ? plainType(raw, "string") : dataType("JSON", jsonType);
    case "any":
      return plainType(raw || "BLOB", "unknown");
    case undefined:
      return unknownType(type);
  }
}

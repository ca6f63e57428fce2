import { byTypeName, mssqlValue } from "../../shared/driver-values.js";
import type { AttributeType, Times, TypedColumn } from "./attribute-type.js";
import { dataType, findsRows, supportType, timeType, unknownType } from "./type-builders.js";

const dataTypes = byTypeName({
  TINYINT: "tinyint",
  SMALLINT: "smallint",
  INTEGER: "int",
  BIGINT: "bigint",
  REAL: "real",
  FLOAT: "float",
  "DECIMAL(19, 4)": "money",
  "DECIMAL(10, 4)": "smallmoney",
  BOOLEAN: "bit",
  UUID: "uniqueidentifier",
  DATE: "datetime2, datetimeoffset",
  BLOB: "binary, varbinary, image, rowversion",
  TEXT: "char, varchar, text, nchar, nvarchar, ntext",
});

/** No type is given as a plain string, on which an insert into a table with a trigger would fail. */
export function mssqlType(typed: TypedColumn, { zone, keepsText }: Times): AttributeType {
  const { type } = typed.column;
  const { name, length, precision, scale } = type;
  const valueType = mssqlValue(type);
  if (valueType === undefined) return unknownType(type, supportType("sqlType", type.raw, "unknown"));
  if (name === "date") return dataType("DATEONLY", "string");
  if (name === "decimal" || name === "numeric") {
    return dataType("DECIMAL", valueType, precision, scale || undefined);
  }
  // `DataTypes.STRING` is nvarchar, which ends at 4000.
  if (name.endsWith("char") && typeof length === "number" && length <= 4000) {
    return dataType("STRING", valueType, length);
  }
  if (name.includes("datetime")) {
    const sql = type.domain ? name : type.raw;
    const isExact = keepsText || findsRows(typed);
    if (name === "datetimeoffset" && isExact) return timeType(sql, "stated");
    if (name !== "datetimeoffset" && (isExact || zone === "local")) return timeType(sql, zone);
  }
  const member = dataTypes.get(name);
  if (member) return dataType(member, valueType);
  // datetime and smalldatetime refuse the offset that `DataTypes.DATE` writes.
  if (valueType === "Date") return supportType("sqlType", name, valueType, "isoText");
  return supportType("sqlType", type.domain ? name : type.raw, valueType);
}

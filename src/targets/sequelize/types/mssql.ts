import type { ColumnType } from "../../../catalog/column.js";
import { byTypeName, mssqlValue } from "../../shared/driver-values.js";
import type { AttributeType } from "./attribute-type.js";
import { dataType, supportType, unknownType } from "./type-builders.js";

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
export function mssqlType(type: ColumnType): AttributeType {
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
  const member = dataTypes.get(name);
  if (member) return dataType(member, valueType);
  // datetime and smalldatetime refuse the offset that `DataTypes.DATE` writes.
  if (valueType === "Date") return supportType("sqlType", name, valueType, "isoText");
  return supportType("sqlType", type.domain ? name : type.raw, valueType);
}

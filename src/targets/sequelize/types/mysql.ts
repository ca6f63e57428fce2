import { stringLiteral } from "../../../render/string-literal.js";
import { byTypeName, isMysqlFlag, mysqlValue } from "../../shared/driver-values.js";
import type { AttributeType, Times, TypedColumn } from "./attribute-type.js";
import { dataType, findsRows, plainType, supportType, timeType, unknownType } from "./type-builders.js";

const numbers = byTypeName({
  TINYINT: "tinyint",
  SMALLINT: "smallint",
  MEDIUMINT: "mediumint",
  INTEGER: "int",
  BIGINT: "bigint",
  FLOAT: "float",
  DOUBLE: "double",
});

const dataTypes = byTypeName({
  TEXT: "text",
  'TEXT("tiny")': "tinytext",
  'TEXT("medium")': "mediumtext",
  'TEXT("long")': "longtext",
  BLOB: "blob",
  'BLOB("tiny")': "tinyblob",
  'BLOB("medium")': "mediumblob",
  'BLOB("long")': "longblob",
  TIME: "time",
  JSON: "json",
  'GEOMETRY("POINT")': "point",
  'GEOMETRY("LINESTRING")': "linestring",
  'GEOMETRY("POLYGON")': "polygon",
  GEOMETRY: "geometry, multipoint, multilinestring, multipolygon, geometrycollection, geomcollection",
});

function isBoolean(typed: TypedColumn): boolean {
  const { name, length } = typed.column.type;
  const isBit = name === "bit" && length === 1 && (typed.typeOverride?.type ?? "boolean") === "boolean";
  return isBit || isMysqlFlag(typed);
}

/** `DataTypes` can write neither a zero date nor microseconds. */
function dateOrTimeType(typed: TypedColumn, { zone, keepsText }: Times): AttributeType {
  const { name, precision } = typed.column.type;
  if (!keepsText && !findsRows(typed)) {
    return name === "date"
      ? dataType("DATEONLY", "string")
      : dataType("DATE", "Date", precision || undefined);
  }
  if (name === "date") return supportType("dateType", name, "string");
  const sql = precision ? `${name}(${precision})` : name;
  if (zone !== "local") return timeType(sql, "session");
  return timeType(sql, name === "datetime" ? zone : "UTC");
}

export function mysqlType(typed: TypedColumn, times: Times): AttributeType {
  const { type } = typed.column;
  const { name, raw, length, precision, scale, srid } = type;
  if (isBoolean(typed)) return dataType("BOOLEAN", "boolean");
  if (name === "bit" && findsRows(typed)) return supportType("bitKeyType", raw, "Buffer");
  if (["date", "datetime", "timestamp"].includes(name)) return dateOrTimeType(typed, times);
  // By default Sequelize has the driver return a bigint as text only where a number would lose digits.
  const valueType = name === "bigint" ? "number | string" : mysqlValue(type);
  if (valueType === undefined || name === "vector") return unknownType(type);
  if (srid) return { code: `spatialType(${stringLiteral(raw)}, ${srid})`, needs: ["spatialType"], valueType };
  const number = numbers.get(name);
  if (number) return dataType(type.unsigned ? `${number}.UNSIGNED` : number, valueType);
  if (name === "decimal") return dataType("DECIMAL", valueType, precision, scale || undefined);
  if (name === "varchar" && length) return dataType("STRING", valueType, length);
  if (name === "char" && length) return dataType("CHAR", valueType, length);
  const member = dataTypes.get(name);
  return member ? dataType(member, valueType) : plainType(raw, valueType);
}

import { byTypeName, mysqlValue } from "../../shared/driver-values.js";
import { isMysqlFlag } from "../../shared/is-mysql-flag.js";
import type { AttributeType, TypedColumn } from "./attribute-type.js";
import { dataType, plainType, unknownType } from "./type-builders.js";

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

export function mysqlType(typed: TypedColumn): AttributeType {
  const { type } = typed.column;
  const { name, raw, length, precision, scale } = type;
  if (isBoolean(typed)) return dataType("BOOLEAN", "boolean");
  if (name === "date") return dataType("DATEONLY", "string");
  // By default Sequelize has the driver return a bigint as text only where a number would lose digits.
  const valueType = name === "bigint" ? "number | string" : mysqlValue(type);
  if (valueType === undefined || name === "vector") return unknownType(type);
  const number = numbers.get(name);
  if (number) return dataType(type.unsigned ? `${number}.UNSIGNED` : number, valueType);
  if (name === "decimal") return dataType("DECIMAL", valueType, precision, scale || undefined);
  if (name === "varchar" && length) return dataType("STRING", valueType, length);
  if (name === "char" && length) return dataType("CHAR", valueType, length);
  if (name === "datetime" || name === "timestamp") return dataType("DATE", valueType, precision || undefined);
  const member = dataTypes.get(name);
  return member ? dataType(member, valueType) : plainType(raw, valueType);
}

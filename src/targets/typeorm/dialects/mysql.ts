import type { Column, ColumnType } from "../../../catalog/column.js";
import type { Property } from "../../../model/entity.js";
import type { Options } from "../../../render/literal.js";
import { isMysqlFlag, mysqlValue } from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import { exactNumber, sqlFunction } from "./dialect.js";
import type { Dialect, MappedDefault, MappedType, OrmProfile } from "./dialect.js";

export const spatialTypes = /^geometry|(point|linestring|polygon)$/;

const currentTimestamp = /^current_timestamp(?:\((\d*)\))?$/i;

const signedWidths = new Map([
  ["tinyint", 4],
  ["smallint", 6],
  ["mediumint", 9],
  ["int", 11],
]);

/** TypeORM 0.3 compares display widths, which 1.x has no options for. */
function legacyDetails({ name, displayWidth, unsigned, zerofill }: ColumnType): Options {
  const signed = signedWidths.get(name);
  return { width: unless(displayWidth, signed === undefined ? 20 : signed - (unsigned ? 1 : 0)), zerofill };
}

function detailsOf(type: ColumnType, { legacy, database }: OrmProfile): Options {
  const { name, length, precision, scale, unsigned, srid } = type;
  const hasWidths = database.product === "MariaDB" || database.version.startsWith("5.");
  return {
    length: name === "bit" ? undefined : name === "char" || name === "binary" ? unless(length, 1) : length,
    precision: unless(precision, 0),
    scale: unless(scale, 0),
    unsigned,
    srid: unless(srid, 0),
    ...(legacy && legacyDetails(hasWidths ? type : { ...type, displayWidth: undefined })),
  };
}

function typeOf(property: Property, orm: OrmProfile): MappedType {
  const { type } = property.column;
  const value = mysqlValue(type);
  if (value === undefined) return { type: "blob", valueType: "unknown", unknown: true };
  const details = detailsOf(type, orm);
  if (isMysqlFlag(property)) return { type: "boolean", valueType: "boolean", details };
  if (type.name === "set") return { type: "set", valueType: "string[]" };
  return {
    type: type.name === "geomcollection" ? "geometrycollection" : type.name,
    // TypeORM selects spatial values as well-known text.
    valueType: type.name === "date" || value === "object" ? "string" : value,
    details,
    unwritable: type.name === "vector",
  };
}

/** `current_timestamp()` in the spelling that TypeORM expects, and any other SQL as it is. */
export function mysqlExpression(sql: string): string {
  return sql.replace(
    currentTimestamp,
    (_, digits?: string) => `CURRENT_TIMESTAMP${digits ? `(${digits})` : ""}`,
  );
}

function defaultOf({ identity, default: given, type }: Column, mapped: MappedType): MappedDefault {
  if (identity) return { generation: "increment" };
  if (given === undefined || given.kind === "unknown" || given.kind === "null") return {};
  if (given.kind !== "literal" || given.sql.replace(/^'|'$/g, "") !== given.value) {
    return { value: sqlFunction(mysqlExpression(given.sql)) };
  }
  if (mapped.valueType === "boolean" && /^[01]$/.test(given.value)) return { value: given.value === "1" };
  // TypeORM prints a number with the column's scale, and a string as it is.
  const number = mapped.valueType === "number" ? exactNumber(given.value) : undefined;
  return { value: number?.toFixed(type.scale) === given.value ? number : given.value };
}

function isDefaultMisread({ default: given }: Column, { database, legacy }: OrmProfile): boolean {
  if (given === undefined || given.kind === "unknown" || currentTimestamp.test(given.sql)) return false;
  const isPlain = given.kind === "literal" && !/['\\]/.test(given.value);
  if (isPlain) return false;
  // MySQL gives the bare value, which TypeORM compares with the SQL of the mapping.
  if (database.product === "MySQL") return !/^b'[01]*'$/.test(given.sql);
  return legacy && /now|current_timestamp/i.test(given.sql);
}

function misreading(column: Column, mapped: MappedType, orm: OrmProfile): string | undefined {
  const { type } = column;
  if (mapped.unknown || type.length === 0) return `the type ${type.raw}`;
  if (type.values?.some((value) => /[,'\\\n\r\0]/.test(value)))
    return "a label with a comma, quote or escape";
  return isDefaultMisread(column, orm) ? "its default" : undefined;
}

export const mysql: Dialect = {
  typeOf,
  defaultOf: ({ column }, mapped) => defaultOf(column, mapped),
  misreading: ({ column }, mapped, _, orm) => misreading(column, mapped, orm),
};

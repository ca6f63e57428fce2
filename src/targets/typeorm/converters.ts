// The transformers that a column has whatever the safeguards, since ordinary values need them.
import type { Entity } from "../../model/entity.js";
import { isReturningMariaDb, keyFilling } from "../shared/key-filling.js";
import type { OrmProfile } from "./dialects/dialect.js";
import type { ColumnMapping, Transformer } from "./mapping.js";
import { fillingSql, isUnreturnedKey } from "./new-rows.js";
import { needsStamp } from "./roles.js";

export function isKey({ property }: ColumnMapping): boolean {
  return property.primary || property.joined === true;
}

/** TypeORM compares JSON, bytes, most times and declared arrays by value, and any other object by identity. */
function isComparedByIdentity({ type, property }: ColumnMapping): boolean {
  if (type.reading?.array || type.transformer || property.column.generated || property.primary) return false;
  return (
    /^(smalldatetime|datetimeoffset)$/.test(type.type) || /^(\{|Record<|object$)|\[\]$/.test(type.valueType)
  );
}

/** For a value that the driver would send wrongly. */
function sender(
  column: ColumnMapping,
  { readOnly }: Entity,
  { database }: OrmProfile,
): Transformer | undefined {
  const { type } = column.type;
  const { precision = 0 } = column.property.column.type;
  if (database.engine === "mysql") {
    const file = "mysql-transformers";
    if (type === "bit" && isKey(column)) return { file, name: "bitsAsNumber" };
    if (type === "decimal" && column.property.primary && precision > 15)
      return { file, name: "decimalAsLiteral" };
  } else if (database.engine === "mssql" && !readOnly) {
    const file = "sql-server-transformers";
    if (type === "time") return { file, name: "timeAsText" };
    if (/^(decimal|numeric)$/.test(type) && precision > 19) return { file, name: "decimalAsText" };
  }
  return undefined;
}

/** Whether the server may fill this part of the key, and TypeORM can learn it neither before nor after the insert. */
export function mustBeGiven(column: ColumnMapping, entity: Entity, { database }: OrmProfile): boolean {
  return (
    isUnreturnedKey(column, entity, database) &&
    fillingSql(column.property.column, entity.table) === undefined
  );
}

/** One that holds under any data source. */
export function converterOf(column: ColumnMapping, entity: Entity, orm: OrmProfile): Transformer | undefined {
  const { name, primary, column: stored } = column.property;
  if (needsStamp(column.property)) return { file: "stamp", name: "nowIfOmitted" };
  if (!entity.readOnly && isComparedByIdentity(column))
    return { file: "comparable", name: "comparedByValue" };
  const converter = sender(column, entity, orm);
  if (converter || !primary || entity.readOnly) return converter;
  const file = "filled-keys";
  if (mustBeGiven(column, entity, orm))
    return { file, name: "keyMustBeGiven", argument: `${entity.name}.${name}` };
  const isForeignKey = entity.table.foreignKeys.some(({ columns }) => columns.includes(stored.name));
  const awaitsTrigger = keyFilling(entity.table, stored) === "trigger" && !stored.default && !isForeignKey;
  return awaitsTrigger && isReturningMariaDb(orm.database) ? { file, name: "nullIfOmitted" } : undefined;
}

/** One for times and flags, which gives way to a safeguard that sees to them. */
export function spellingConverterOf(
  column: ColumnMapping,
  { database, timeZone }: OrmProfile,
): Transformer | undefined {
  const { type, valueType } = column.type;
  const { typeOverride, column: stored } = column.property;
  if (database.engine !== "sqlite") {
    if (timeZone !== "UTC" || !/^(timestamp|(small)?datetime2?)$/.test(type)) return undefined;
    return database.engine === "mssql"
      ? { file: "sql-server-transformers", name: "sqlServerTimestamp" }
      : { file: "utc-timestamp", name: "utcTimestamp" };
  }
  if (isKey(column) || (typeOverride && typeOverride.type !== valueType)) return undefined;
  if (type === "datetime") {
    const name = timeZone === "UTC" ? "sqliteTimestamp" : "sqliteLocalTimestamp";
    return { file: "sqlite-timestamp", name, type: "text" };
  }
  const isSpelledOut = stored.default?.kind === "literal" && stored.default.form === "string";
  return type === "boolean" && isSpelledOut
    ? { file: "sqlite-flag", name: "sqliteWordFlag", type: "numeric" }
    : undefined;
}

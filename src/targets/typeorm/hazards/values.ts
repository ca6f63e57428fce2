// Values that would not be read or written as they are stored.
import { warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import { canBeNan, isUniqueTime, isWideDecimal } from "../../shared/exact-values.js";
import type { MappingContext } from "../context.js";
import { isKey } from "../converters.js";
import { spatialTypes } from "../dialects/mysql.js";
import type { ColumnMapping } from "../mapping.js";
import { byColumn, type Finder, type Hazard } from "./hazard.js";
import { keyTimeReason } from "./keys.js";

const utcTime = { file: "utc-time", name: "utcTime" };

/** A time that must go back to the database with all of its digits. */
function* exactTimes(
  column: ColumnMapping,
  entity: Entity,
  { orm, index }: MappingContext,
): Iterable<Hazard> {
  const { type, property } = column;
  if (type.valueType !== "Date") return;
  if (isKey(column)) yield { because: keyTimeReason(column, entity) };
  if (!isUniqueTime(property.column, entity.table, orm.database.engine)) return;
  const reason = `${index.rootOf(entity).name} has a time in a key`;
  yield entity.readOnly ? {} : { guard: ["writesNeedGeneratedSource", reason] };
}

export const postgresTimes = byColumn(function* (column, entity, context) {
  const { type } = column.type;
  if (type === "timestamp" && context.orm.timeZone === "UTC") yield { standIn: utcTime };
  if (type === "timestamptz") yield { isMinor: true };
  // TypeORM garbles a `date` that is infinite or before the year 1.
  if (type === "date") yield {};
  yield* exactTimes(column, entity, context);
});

export const zonedTimes = byColumn(function* ({ type, property }, { readOnly }) {
  if (type.type === "timestamptz" && !readOnly && !property.column.generated)
    yield { standIn: { file: "zoned-time", name: "zonedTime" } };
});

export const nans = byColumn(function* ({ type, property }, { readOnly }) {
  if (!readOnly && type.valueType === "number" && canBeNan(property.column)) yield {};
});

export const mysqlTimes = byColumn(function* (column, entity, context) {
  const { type, valueType } = column.type;
  const given = column.property.column.default;
  const isZero = given?.kind === "literal" && /-00/.test(given.value);
  const because = isZero ? "it has a zero date as a default" : undefined;
  if (valueType === "Date" && context.orm.timeZone === "UTC") yield { because, standIn: utcTime };
  // The driver reads 0000-00-00 as 1899-11-30.
  if (type === "date") {
    const standIn = { file: "mysql-values", name: "zeroDateGuard" };
    yield because
      ? { because, guard: ["needsGeneratedSource", `${entity.name} has zero dates`] }
      : { standIn };
  }
  yield* exactTimes(column, entity, context);
});

export const countedFlags = byColumn(function* ({ type, property }) {
  // Whoever asks for a boolean in the config gets one for every number.
  if (type.type === "boolean" && !property.typeOverride)
    yield { transformer: { file: "mysql-transformers", name: "tinyintFlag", type: "tinyint" } };
});

export const largeKeys = byColumn(function* ({ type, property }, _, { orm }) {
  if (orm.database.product === "MySQL" && property.column.identity && type.type === "bigint")
    yield { standIn: { file: "mysql-values", name: "largeKeyGuard" } };
});

export const spatialNames = byColumn(function* ({ type, property }, { tableId }, { orm }) {
  const { product, version } = orm.database;
  if (product !== "MySQL" || !orm.legacy || !spatialTypes.test(type.type)) return;
  const message = `TypeORM 0.3 reads and writes ${property.column.name} with functions that MySQL 8 lacks. In a data source of your own, set legacySpatialSupport: false.`;
  yield version.startsWith("5.") ? {} : { warning: warning("typeorm-spatial-functions", tableId, message) };
});

const sqliteSpellings = byColumn(function* (column, entity, context) {
  const { type, valueType } = column.type;
  const { typeOverride } = column.property;
  if (type !== "datetime" && type !== "boolean") return;
  const file = "sqlite-values";
  const time = context.orm.timeZone === "UTC" ? "sqliteTime" : "sqliteLocalTime";
  if (typeOverride && typeOverride.type !== valueType) yield { keptAsStored: true };
  else if (isKey(column)) {
    yield {
      because: keyTimeReason(column, entity) ?? `it has a ${type} in a key`,
      guard: ["needsGeneratedSource", `${entity.name} has a ${type} in a key`],
    };
  } else if (type === "boolean") yield { standIn: { file, name: "sqliteFlag", type: "numeric" } };
  else yield { standIn: { file, name: time, type: "text" } };
  yield* exactTimes(column, entity, context);
});

export const sqliteValues: Finder = function* (mapping, context) {
  // It also takes over from `safeInteger`, and converts the times in any query's parameters.
  yield { isMinor: true };
  yield* sqliteSpellings(mapping, context);
};

/** Any integer has 64 bits in SQLite, whatever it is declared as. */
export const largeIntegers = byColumn(function* ({ type }) {
  if (/int/.test(type.type) && !type.transformer)
    yield { standIn: { file: "sqlite-values", name: "safeInteger" } };
});

export const sqlServerValues = byColumn(function* (column, entity, context) {
  const { type } = column.type;
  const { property, options } = column;
  const { precision, scale = 0 } = property.column.type;
  if (/date|^time$/.test(type)) yield {};
  if (/datetime2?$/.test(type) && context.orm.timeZone === "UTC")
    yield { standIn: { file: "sql-server-values", name: "sqlServerUtcTime" } };
  if (type === "time" && precision !== 0)
    yield { guard: ["needsGeneratedSource", `${entity.name} has a time whose fraction TypeORM would drop`] };
  yield* exactTimes(column, entity, context);
  if (entity.readOnly || (type !== "decimal" && type !== "numeric")) return;
  const isReturned = property.primary || options.default !== undefined || options.asExpression !== undefined;
  if (!isReturned || (scale === 0 && (precision ?? 18) <= 18)) return;
  yield {
    because: "it has a decimal that an insert would round",
    guard: ["writesNeedGeneratedSource", `${entity.name} has a decimal that TypeORM would round`],
  };
});

/** The driver reads these as doubles, so an integer beyond 2^53 in them loses digits. */
export const roundedNumbers = byColumn(function* (column, { readOnly }, { orm }) {
  const { type, property } = column;
  if (readOnly || property.column.generated) return;
  const isJson = /^jsonb?$/.test(type.type) && !type.unwritable;
  const isDecimalArray = type.type === "numeric" && type.valueType.startsWith("number[");
  if (isJson || isDecimalArray || isWideDecimal(property.column, orm.database.engine))
    yield { check: { file: "numbers", name: isKey(column) ? "exactKey" : "exactIntegers" } };
});

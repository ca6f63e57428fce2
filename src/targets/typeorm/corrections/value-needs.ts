import { warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import { canBeNan, isUniqueTime, isWideDecimal } from "../../shared/exact-values.js";
import type { OrmProfile } from "../dialects/dialect.js";
import type { ColumnMapping } from "../mapping.js";
import type { Needs } from "./needs.js";

type ValueNeeds = (column: ColumnMapping, entity: Entity, needs: Needs, orm: OrmProfile) => void;

const utcTime = { file: "utc-time", name: "utcTime" };

function isKey({ property }: ColumnMapping): boolean {
  return property.primary || property.joined === true;
}

/** A time that must go back to the database with all of its digits. */
function isExactTime(column: ColumnMapping, { table }: Entity, { database }: OrmProfile): boolean {
  if (column.type.valueType !== "Date") return false;
  return isKey(column) || isUniqueTime(column.property.column, table, database.engine);
}

const postgres: ValueNeeds = (column, entity, needs, orm) => {
  const { type } = column.type;
  const { name, generated } = column.property.column;
  const isUtc = type === "timestamp" && orm.timeZone === "UTC";
  const writesZoned = type === "timestamptz" && !entity.readOnly && !generated;
  if (isUtc) needs.standIns.set(name, utcTime);
  if (writesZoned) needs.standIns.set(name, { file: "zoned-time", name: "zonedTime" });
  // TypeORM garbles a `date` that is infinite or before the year 1.
  if (isUtc || type === "date" || isExactTime(column, entity, orm) || (writesZoned && orm.correctsOnImport))
    needs.steps.add("postgresTimes");
  if (!entity.readOnly && column.type.valueType === "number" && canBeNan(column.property.column))
    needs.steps.add("compareNan");
};

const mysql: ValueNeeds = (column, entity, needs, orm) => {
  const { timeZone, legacy, database } = orm;
  const { type, valueType } = column.type;
  const { name, default: given, identity } = column.property.column;
  const isUtc = valueType === "Date" && timeZone === "UTC";
  if (isUtc) needs.standIns.set(name, utcTime);
  // The driver reads 0000-00-00 as 1899-11-30.
  if (isUtc || type === "date" || isExactTime(column, entity, orm)) needs.steps.add("mysqlTimes");
  if (type === "date") needs.standIns.set(name, { file: "guards", name: "zeroDateGuard" });
  if (type === "date" && given?.kind === "literal" && /-00/.test(given.value)) {
    needs.refuse("needsGeneratedSource", name, `${entity.name} has zero dates`);
  }
  if (type === "bit" && isKey(column))
    needs.transformers.set(name, { file: "transformers", name: "bitsAsNumber" });
  if (type === "decimal" && column.property.primary && (column.property.column.type.precision ?? 0) > 15)
    needs.transformers.set(name, { file: "transformers", name: "decimalAsLiteral" });
  // Whoever asks for a boolean in the config gets one for every number.
  if (type === "boolean" && !column.property.typeOverride) {
    needs.transformers.set(name, { file: "transformers", name: "tinyintFlag", type: "tinyint" });
    if (orm.correctsOnImport) needs.steps.add("mysqlFlags");
  }
  if (database.product === "MariaDB") {
    // The correction is the option `jsonStrings`, without which a stored string is parsed twice.
    if (type === "json") needs.steps.add("keepToMapping");
    return;
  }
  if (identity && type === "bigint") {
    needs.steps.add("mysqlLargeKeys");
    needs.standIns.set(name, { file: "guards", name: "largeKeyGuard" });
  }
  if (!legacy || !/^geometry|(point|linestring|polygon)$/.test(type)) return;
  needs.steps.add("mysqlSpatialNames");
  if (orm.correctsOnImport || database.version.startsWith("5.")) return;
  const message = `Under a plain DataSource, TypeORM 0.3 reads and writes ${name} with functions that MySQL 8 lacks. Set legacySpatialSupport: false, as the generated data source does.`;
  needs.warnings.push(warning("typeorm-spatial-functions", entity.tableId, message));
};

const sqlite: ValueNeeds = (column, { name: entity, tableId }, needs, { timeZone, correctsOnImport }) => {
  const { type, valueType, transformer } = column.type;
  const { typeOverride, column: stored } = column.property;
  const file = "sqlite-values";
  if (transformer) {
    needs.steps.add("rewriteSelects");
    needs.refuse("needsGeneratedSource", stored.name, `${entity} has an integer that is read as text`);
  } else if (type === "datetime" || type === "boolean") {
    needs.steps.add("sqliteValues");
    if (typeOverride && typeOverride.type !== valueType) needs.keptAsStored.add(stored.name);
    else if (isKey(column))
      needs.refuse("needsGeneratedSource", stored.name, `${entity} has a ${type} in a key`);
    else if (type === "boolean")
      needs.standIns.set(stored.name, { file, name: "sqliteFlag", type: "numeric" });
    else
      needs.standIns.set(stored.name, {
        file,
        name: timeZone === "UTC" ? "sqliteTime" : "sqliteLocalTime",
        type: "text",
      });
  } else if (/int/.test(type)) {
    if (correctsOnImport) needs.steps.add("sqliteValues");
    // Any integer has 64 bits here, whatever it is declared as.
    needs.standIns.set(stored.name, { file, name: "safeInteger" });
    if (!/big|8/.test(type)) return;
    const message = `Reading a value beyond 2^53 in ${stored.name} throws, because the driver would round it. If there can be such values, set types: { ${JSON.stringify(stored.type.name)}: "string" }.`;
    needs.warnings.push(warning("typeorm-large-key", tableId, message));
  }
};

const mssql: ValueNeeds = (
  { type: { type }, property, options },
  { name: entity, readOnly },
  needs,
  { timeZone },
) => {
  const { name, type: stored } = property.column;
  const file = "sql-server-values";
  if (/date|^time$/.test(type)) needs.steps.add("sqlServerValues");
  if (/datetime2?$/.test(type) && timeZone === "UTC")
    needs.standIns.set(name, { file, name: "sqlServerUtcTime" });
  if (type === "time" && stored.precision !== 0)
    needs.refuse("needsGeneratedSource", name, `${entity} has a time whose fraction TypeORM would drop`);
  if (readOnly) return;
  if (type === "time") needs.transformers.set(name, { file, name: "timeAsText" });
  if (type !== "decimal" && type !== "numeric") return;
  const { precision = 18, scale = 0 } = stored;
  if (precision > 19) needs.transformers.set(name, { file, name: "decimalAsText" });
  const isReturned = property.primary || options.default !== undefined || options.asExpression !== undefined;
  if (!isReturned || (scale === 0 && precision <= 18)) return;
  needs.steps.add("sqlServerValues");
  needs.refuse("writesNeedGeneratedSource", name, `${entity} has a decimal that TypeORM would round`);
};

const byEngine = { postgres, mysql, sqlite, mssql };

/** TypeORM compares JSON, bytes, most times and declared arrays by value, and any other object by identity. */
function isComparedByIdentity({ type, property }: ColumnMapping): boolean {
  if (type.reading?.array || type.transformer || property.column.generated || property.primary) return false;
  return (
    /^(smalldatetime|datetimeoffset)$/.test(type.type) || /^(\{|Record<|object$)|\[\]$/.test(type.valueType)
  );
}

/** The driver reads these as doubles, so an integer beyond 2^53 in them loses digits. */
function holdsRoundedNumbers({ type, property }: ColumnMapping, { database }: OrmProfile): boolean {
  if (/^jsonb?$/.test(type.type)) return !type.unwritable;
  const isDecimalArray = type.type === "numeric" && type.valueType.startsWith("number[");
  return isDecimalArray || isWideDecimal(property.column, database.engine);
}

/** What a column needs for its values to be read and written as they are stored. */
export function addValueNeeds(column: ColumnMapping, entity: Entity, needs: Needs, orm: OrmProfile): void {
  byEngine[orm.database.engine](column, entity, needs, orm);
  const { name, generated } = column.property.column;
  if (entity.readOnly) return;
  if (isComparedByIdentity(column))
    needs.transformers.set(name, { file: "transformers", name: "comparedByValue" });
  if (orm.refusesDoubtfulWrites && !generated && holdsRoundedNumbers(column, orm))
    needs.checks.set(name, { file: "numbers", name: isKey(column) ? "exactKey" : "exactIntegers" });
}

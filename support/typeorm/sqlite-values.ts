// Reads SQLite's times and flags as other programs stored them. TypeORM's own conversions know one spelling of each.
import { FindOperator, type ObjectLiteral } from "typeorm";
import {
  readNumericTime,
  readTime,
  rememberStored,
  storedValue,
  writeTime,
  type TimeZone,
} from "../values/time.js";
import { original, removeStandIns, type Column, type Correction, type StandIn } from "./correct.js";
import { sqliteWordFlag } from "./sqlite-flag.js";

function timeOf(value: unknown, zone: TimeZone): unknown {
  if (typeof value === "number") return readNumericTime(value);
  if (typeof value !== "string") return value;
  const time = readTime(value, zone);
  return Number.isNaN(time.getTime()) ? rememberStored(new Date(value), value) : time;
}

function storedTimes(value: unknown, zone: TimeZone): unknown {
  if (value instanceof FindOperator) {
    // TypeORM 0.3 leaves this to the transformer.
    value.transformValue({ to: (item) => storedTimes(item, zone), from: (item) => item });
    return value;
  }
  if (Array.isArray(value)) return value.map((item) => storedTimes(item, zone));
  return value instanceof Date ? writeTime(value, zone) : value;
}

/** For a `datetime` column, which the mapping calls `text` so that TypeORM leaves its values alone. */
export const sqliteTime: StandIn = {
  standsInFor: "time",
  from: (value) => timeOf(value, "UTC"),
  to: (value) => storedTimes(value, "UTC"),
};

export const sqliteLocalTime: StandIn = {
  standsInFor: "time",
  from: (value) => timeOf(value, "local"),
  to: (value) => storedTimes(value, "local"),
};

export const sqliteFlag: StandIn = { standsInFor: "flag", ...sqliteWordFlag };

/** For a SQLite integer that may pass 2^53. The driver rounds such a number, and a key would then name another row. */
export const safeInteger: StandIn = {
  standsInFor: "guard",
  from(value) {
    if (!Number.isInteger(value) || Number.isSafeInteger(value)) return value;
    throw new RangeError(
      `An integer near ${value} is too large for a number. Give its column the type "string" in Tablewright's config, ` +
        `as in types: { bigint: "string" } (typeorm-large-key).`,
    );
  },
  to: (value) => value,
};

export function sqliteValues(zone: TimeZone): Correction {
  return ({ dataSource: { driver }, entities, columns }) => {
    if (!/sqlite|sqljs/.test(driver.options.type)) return;
    for (const column of columns) {
      if (removeStandIns(column, "time")) column.type = "datetime";
      if (removeStandIns(column, "flag")) column.type = "boolean";
    }
    const typeOf = (column: Column): unknown => {
      const isKept = entities.get(column.entityMetadata)?.keptAsStored?.includes(column.propertyName);
      return columns.has(column) && !isKept ? column.type : undefined;
    };

    const prepareHydratedValue = original(driver, "prepareHydratedValue");
    driver.prepareHydratedValue = (value, column) => {
      const type = typeOf(column);
      if (type === "datetime") value = timeOf(value, zone);
      else if (type === "boolean") value = sqliteWordFlag.from(value);
      else if (/int/.test(String(type)) && !column.transformer) value = safeInteger.from(value);
      return prepareHydratedValue(value, column);
    };
    const preparePersistentValue = original(driver, "preparePersistentValue");
    driver.preparePersistentValue = (value, column) =>
      typeOf(column) === "datetime" && value instanceof Date && !column.transformer
        ? writeTime(value, zone)
        : preparePersistentValue(value, column);

    const parameterOf = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(parameterOf);
      const isOurs = value instanceof Date && (zone === "local" || storedValue(value) !== undefined);
      return isOurs ? writeTime(value, zone) : value;
    };
    const escape = original(driver, "escapeQueryWithParameters");
    driver.escapeQueryWithParameters = (sql, parameters: ObjectLiteral, ...rest) => {
      const entries = Object.entries(parameters).map(([name, value]) => [name, parameterOf(value)]);
      return escape(sql, Object.fromEntries(entries), ...rest);
    };
  };
}

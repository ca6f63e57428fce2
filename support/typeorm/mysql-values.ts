// Reads and writes MySQL's times in the mapping's zone, with their microseconds and zero dates, and its large keys.
import { formatTime, readTime, rememberStored, storedValue, type TimeZone } from "../values/time.js";
import { original, type Correction, type Mapping } from "./correct.js";
import { guard } from "./guards.js";
import { tinyintFlag } from "./mysql-transformers.js";
import { convertParameters, onQueryRunner } from "./query-runners.js";
import { takeOverTimes } from "./zoneless-times.js";

/** Refuses to read the day that MySQL's driver makes of `0000-00-00`. */
export const zeroDateGuard = guard("A date of 1899-11-30 may be a zero date that the driver misread", {
  reads: (value) => value === "1899-11-30",
});

const isLarge = (value: unknown): boolean => Number(value) > Number.MAX_SAFE_INTEGER;

/** Refuses a key that MySQL numbered beyond 2^53. TypeORM appends a digit to such a key of a new row. */
export const largeKeyGuard = guard("A key is beyond 2^53, where TypeORM garbles that of a new row", {
  reads: isLarge,
  writes: isLarge,
});

type TypeCast = (field: { type: string; string(): string | null }, next: () => unknown) => unknown;

/** The part of a mysql2 connection's settings that is used here. They belong to the data source's own pool. */
interface Config {
  timezone: string;
  dateStrings: unknown;
  typeCast: TypeCast | boolean;
}

function castTimes(config: Config, zone: TimeZone): TypeCast {
  const { typeCast: own, timezone, dateStrings } = config;
  const cast: TypeCast = (field, next) => {
    if (dateStrings || !/^(DATE|DATETIME|TIMESTAMP)$/.test(field.type)) return next();
    const text = field.string();
    if (text === null) return null;
    const isDay = field.type === "DATE";
    if (zone === "UTC" && !isDay) return readTime(text, zone);
    if (timezone === "local") return readTime(text, "local");
    return rememberStored(readTime(`${text}${isDay ? " 00:00" : ""}${timezone}`, zone), text);
  };
  return typeof own === "function" ? (field, next) => own(field, () => cast(field, next)) : cast;
}

function timeParameters(value: unknown, zone: TimeZone): unknown {
  if (Array.isArray(value)) return value.map((item) => timeParameters(item, zone));
  if (!(value instanceof Date)) return value;
  return storedValue(value) ?? (zone === "UTC" ? formatTime(value, zone) : value);
}

export function mysqlTimes(zone: TimeZone): Correction {
  return (mapping) => {
    const { dataSource, columns } = mapping;
    if (zone === "UTC") takeOverTimes(mapping);
    const prepared = new WeakSet<Config>();
    onQueryRunner(dataSource, (runner) => {
      const connect = original(runner, "connect");
      runner.connect = async () => {
        const connection: { config: Config } = await connect();
        const { config } = connection;
        if (!prepared.has(config)) config.typeCast = castTimes(config, zone);
        prepared.add(config);
        return connection;
      };
      convertParameters(runner, (parameters) => timeParameters(parameters, zone));
    });

    const { driver } = dataSource;
    const prepareHydratedValue = original(driver, "prepareHydratedValue");
    driver.prepareHydratedValue = (value, column) => {
      const type = columns.has(column) ? column.type : undefined;
      if (type === "date" && value instanceof Date) value = storedValue(value) ?? value;
      const isText = (type === "datetime" || type === "timestamp") && typeof value === "string";
      return prepareHydratedValue(isText && zone === "UTC" ? readTime(value, zone) : value, column);
    };
  };
}

/** TypeORM makes a boolean of a `boolean` column before its transformer sees the number. */
export function mysqlFlags({ columns }: Mapping): void {
  for (const column of columns) if (column.transformer === tinyintFlag) column.type = "tinyint";
}

/** The driver gives a new key beyond 2^53 as a string, to which TypeORM adds the row's position. */
export function mysqlLargeKeys({ dataSource: { driver } }: Mapping): void {
  const createGeneratedMap = original(driver, "createGeneratedMap");
  driver.createGeneratedMap = (entity, result, position = 0, count) => {
    if (typeof result?.insertId !== "string") return createGeneratedMap(entity, result, position, count);
    const id = String(BigInt.asUintN(64, BigInt(result.insertId)) + BigInt(position));
    const numbered = entity.generatedColumns.find(
      ({ generationStrategy }) => generationStrategy === "increment",
    );
    return numbered?.createValueMap(id);
  };
}

/** TypeORM 0.3 calls spatial functions that MySQL 8 no longer has, unless it is told otherwise. */
export function mysqlSpatialNames({ dataSource: { driver, options } }: Mapping): void {
  if (!("legacySpatialSupport" in options)) Object.assign(driver.options, { legacySpatialSupport: false });
}

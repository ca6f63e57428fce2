import { LocalDateTimeType, UtcDateTimeType } from "./date-time-types.js";

/** SQLite may hold a time as a number: by its size a Julian day, or seconds or milliseconds since 1970. */
function fromNumber(value: number): Date {
  if (value > 1e6 && value < 1e7) return new Date(Math.round((value - 2440587.5) * 86_400_000));
  return new Date(Math.abs(value) < 1e10 ? value * 1000 : value);
}

/** Writes a time as SQLite's own functions do, as text in UTC. MikroORM would write milliseconds. */
export class SqliteDateType extends UtcDateTimeType {
  override convertToJSValue(value: Date | string | number): Date {
    return typeof value === "number" ? fromNumber(value) : super.convertToJSValue(value);
  }
}

/** The same for text in the zone of the process. */
export class LocalSqliteDateType extends LocalDateTimeType {
  override convertToJSValue(value: Date | string | number): Date {
    return typeof value === "number" ? fromNumber(value) : super.convertToJSValue(value);
  }
}

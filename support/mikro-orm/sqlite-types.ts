import { BigIntType, Type } from "@mikro-orm/core";
import { formatTime, readNumericTime, readTime, storedValue, type TimeZone } from "../values/time.js";

export { StoredBooleanType, StoredNumberType } from "./sqlite-values.js";

/** Reads a 64-bit integer through text, because the driver would round it to a double. */
export class WideIntegerType extends BigIntType {
  override convertToJSValueSQL(column: string): string {
    return `cast(${column} as text)`;
  }
}

/** Writes a time as SQLite's own functions do, as text in UTC. MikroORM would write milliseconds. */
export class TextDateType extends Type<Date, string | number> {
  protected readonly zone: TimeZone = "UTC";

  constructor() {
    super();
    // For MikroORM 7, whose cursor has a time in another spelling than the column. 6 has no such method to override.
    Object.assign(this, { fromJSON: (text: string) => new Date(text) });
  }

  override convertToDatabaseValue(value: Date | string | number): string | number {
    // MikroORM also takes an ISO string for a Date.
    const date = typeof value === "string" && /T.*[Z+-]/.test(value) ? new Date(value) : value;
    if (!(date instanceof Date)) return date;
    return storedValue(date) ?? formatTime(date, this.zone).replace(/\.000$/, "");
  }

  override convertToJSValue(value: Date | string | number): Date {
    if (value instanceof Date) return value;
    return typeof value === "string" ? readTime(value, this.zone) : readNumericTime(value);
  }

  override compareAsType(): string {
    return "string";
  }
}

/** The same for text in the zone of the process. */
export class LocalTextDateType extends TextDateType {
  protected override readonly zone: TimeZone = "local";
}

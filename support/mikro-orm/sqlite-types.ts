import { BigIntType, Type } from "@mikro-orm/core";
import { formatTime, readNumericTime, readTime, storedValue, type TimeZone } from "../values/time.js";

/** Reads a 64-bit integer through text, because the driver would round it to a double. */
export class WideIntegerType extends BigIntType {
  override convertToJSValueSQL(column: string): string {
    return `cast(${column} as text)`;
  }
}

/** A boolean, which other programs may have stored as text such as `'f'`. */
export class StoredBooleanType extends Type<boolean, boolean | number | string> {
  override convertToJSValue(value: boolean | number | string): boolean {
    return typeof value === "string" ? !/^(f|false|n|no|off|0|)$/i.test(value) : Boolean(value);
  }

  override compareAsType(): string {
    return "boolean";
  }
}

/** A `decimal` or `numeric`. It may hold text, such as the `''` of an import, of which MikroORM would make 0 or NaN. */
export class StoredNumberType extends Type<number, number> {
  override compareAsType(): string {
    return "number";
  }
}

/** Writes a time as SQLite's own functions do, as text in UTC. MikroORM would write milliseconds. */
export class TextDateType extends Type<Date, string | number> {
  protected readonly zone: TimeZone = "UTC";

  override convertToDatabaseValue(value: Date | string | number): string | number {
    if (!(value instanceof Date)) return value;
    return storedValue(value) ?? formatTime(value, this.zone).replace(/\.000$/, "");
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

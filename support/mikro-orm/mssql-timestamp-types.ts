import type { Platform } from "@mikro-orm/core";
import { storedValue } from "../values/time.js";
import * as types from "./timestamp-types.js";

/** SQL Server's driver gives a Date, and beside it the digits after the milliseconds, in seconds. */
type DriverDate = Date & { readonly nanosecondsDelta?: number };

/** SQL Server reads a time with a space by the login's language, and one with a `T` always alike. */
function printed(date: DriverDate, zone: string): string {
  const finer = date.nanosecondsDelta ? String(Math.round(date.nanosecondsDelta * 1e7)).padStart(4, "0") : "";
  return types.format(date, zone).replace(" ", "T") + finer;
}

const isFromDriver = (value: Date | string): value is Date => value instanceof Date && !storedValue(value);

/** A time without a zone, meant in the zone of the config. */
export class TimestampType extends types.TimestampType {
  protected override print(date: Date, platform: Platform): string {
    return printed(date, this.zone(platform));
  }

  override convertToJSValue(value: Date | string, platform: Platform): Date {
    const text = isFromDriver(value) ? printed(value, types.configuredZone(platform)) : value;
    return super.convertToJSValue(text, platform);
  }
}

/** A time without a zone, meant in UTC whatever the config says. */
export class UtcTimestampType extends TimestampType {
  protected override zone(): string {
    return "Z";
  }
}

/** A time without a zone, meant in the zone of the process whatever the config says. */
export class LocalTimestampType extends TimestampType {
  protected override zone(): string {
    return "local";
  }
}

/** A time with a zone. */
export class ZonedTimestampType extends types.ZonedTimestampType {
  protected override print(date: Date): string {
    return `${printed(date, "Z")}+00:00`;
  }

  override convertToJSValue(value: Date | string, platform: Platform): Date {
    return super.convertToJSValue(isFromDriver(value) ? this.print(value) : value, platform);
  }
}

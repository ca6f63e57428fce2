import { Type, type Platform } from "@mikro-orm/core";
import { formatTime, readTime, rememberStored, storedValue } from "../values/time.js";

/** SQL Server's driver gives a Date, and beside it the digits after the milliseconds, in seconds. */
type DriverDate = Date & { readonly nanosecondsDelta?: number };

const offsetPattern = /:\d\d(\.\d+)?(Z|[+-][\d:]+)( BC)?$/;

/** The zone of the config: `Z`, `local` or an offset such as `+02:00`. */
function configuredZone(platform: Platform): string {
  return platform.getTimezone() ?? "local";
}

function read(text: string, zone: string): Date {
  if (zone === "local" || zone === "Z") return readTime(text, zone === "Z" ? "UTC" : zone);
  return rememberStored(readTime(offsetPattern.test(text) ? text : text + zone, "UTC"), text);
}

function format(date: Date, zone: string): string {
  if (zone === "local") return formatTime(date, zone);
  const offset = -readTime(`1970-01-01 00:00${zone}`, "UTC").getTime();
  return formatTime(new Date(date.getTime() + offset), "UTC");
}

function finerDigits({ nanosecondsDelta }: DriverDate): string {
  return nanosecondsDelta ? String(Math.round(nanosecondsDelta * 1e7)).padStart(4, "0") : "";
}

/** SQL Server reads a time with a space by the login's language, and one with a `T` always alike. */
function forServer(text: string, platform: Platform): string {
  return platform.usesOutputStatement() ? text.replace(" ", "T") : text;
}

/**
 * A time without a zone, meant in the zone of the config. A Date that was read goes back as it was stored, even
 * where no Date can hold the value, such as `0000-00-00`.
 */
export class TimestampType extends Type<Date, string> {
  protected zone(platform: Platform): string {
    return configuredZone(platform);
  }

  /** The text to store for a new Date. */
  protected print(date: Date, platform: Platform): string {
    return format(date, this.zone(platform));
  }

  /** Whether the text that a Date was read from, perhaps in another column, means the same in this one. */
  protected accepts(stored: string): boolean {
    return !offsetPattern.test(stored);
  }

  /** The stored text behind a Date that the driver made. */
  protected textOf(date: DriverDate, platform: Platform): string {
    return format(date, configuredZone(platform)) + finerDigits(date);
  }

  override convertToDatabaseValue(value: Date | string, platform: Platform): string {
    // MikroORM also takes an ISO string for a Date.
    const date = typeof value === "string" && /T.*Z$/.test(value) ? new Date(value) : value;
    if (!(date instanceof Date)) return date;
    const stored = storedValue(date);
    const isKept = typeof stored === "string" && (Number.isNaN(date.getTime()) || this.accepts(stored));
    return isKept ? stored : forServer(this.print(date, platform), platform);
  }

  override convertToJSValue(value: DriverDate | string, platform: Platform): Date {
    if (typeof value === "string") return read(value, this.zone(platform));
    const isFromDriver = platform.usesOutputStatement() && value instanceof Date && !storedValue(value);
    if (!isFromDriver) return value;
    return read(forServer(this.textOf(value, platform), platform), this.zone(platform));
  }

  override compareAsType(): string {
    return "string";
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
export class ZonedTimestampType extends UtcTimestampType {
  protected override print(date: DriverDate): string {
    return formatTime(date, "UTC").replace(/( BC)?$/, `${finerDigits(date)}+00:00$1`);
  }

  protected override accepts(stored: string): boolean {
    return offsetPattern.test(stored);
  }

  protected override textOf(date: DriverDate): string {
    return this.print(date);
  }
}

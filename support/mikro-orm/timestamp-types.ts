import { Type, type Platform } from "@mikro-orm/core";
import { formatTime, readTime, rememberStored, storedValue } from "../values/time.js";

const offsetPattern = /:\d\d(\.\d+)?(Z|[+-][\d:]+)( BC)?$/;

/** The zone of the config: `Z`, `local` or an offset such as `+02:00`. */
export function configuredZone(platform: Platform): string {
  return platform.getTimezone() ?? "local";
}

function read(text: string, zone: string): Date {
  if (zone === "local" || zone === "Z") return readTime(text, zone === "Z" ? "UTC" : zone);
  return rememberStored(readTime(offsetPattern.test(text) ? text : text + zone, "UTC"), text);
}

export function format(date: Date, zone: string): string {
  if (zone === "local") return formatTime(date, zone);
  const offset = -readTime(`1970-01-01 00:00${zone}`, "UTC").getTime();
  return formatTime(new Date(date.getTime() + offset), "UTC");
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

  override convertToDatabaseValue(value: Date | string, platform: Platform): string {
    // MikroORM also takes an ISO string for a Date, and a column without a zone would drop its offset.
    const date = typeof value === "string" && offsetPattern.test(value) ? readTime(value, "UTC") : value;
    if (!(date instanceof Date)) return date;
    const stored = storedValue(date);
    const isKept = typeof stored === "string" && (Number.isNaN(date.getTime()) || this.accepts(stored));
    return isKept ? stored : this.print(date, platform);
  }

  override convertToJSValue(value: Date | string, platform: Platform): Date {
    return typeof value === "string" ? read(value, this.zone(platform)) : value;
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
  protected override print(date: Date): string {
    return formatTime(date, "UTC").replace(/( BC)?$/, "+00:00$1");
  }

  protected override accepts(stored: string): boolean {
    return offsetPattern.test(stored);
  }
}

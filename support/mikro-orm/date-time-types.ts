import { Type } from "@mikro-orm/core";

const hasZone = /[Z+]|:.*-/;

/** A time without a zone, meant in UTC whatever the config says. */
export class UtcDateTimeType extends Type<Date, string> {
  protected readonly suffix: string = "Z";

  protected print(date: Date): string {
    return date.toISOString();
  }

  override convertToDatabaseValue(value: Date | string): string {
    // MikroORM also takes an ISO string for a Date.
    const date = typeof value === "string" && hasZone.test(value) ? new Date(value) : value;
    if (!(date instanceof Date)) return date;
    // A flush runs this for each loaded value too, so it must not throw on one that no Date can hold.
    if (Number.isNaN(date.getTime())) return String(value);
    const text = this.print(date);
    return `${text.slice(0, 10)} ${text.slice(11, date.getMilliseconds() ? 23 : 19)}`;
  }

  override convertToJSValue(value: Date | string): Date {
    if (typeof value !== "string") return value;
    return new Date(hasZone.test(value) ? value : value.replace(" ", "T") + this.suffix);
  }

  override compareAsType(): string {
    return "string";
  }

  /** The snapshot keeps the text as it was read, which spares each loaded value a conversion back. */
  override ensureComparable(): boolean {
    return false;
  }

  override compareValues(one: string, other: string): boolean {
    return one === other || Object.is(+this.convertToJSValue(one), +this.convertToJSValue(other));
  }
}

/** The same in the zone of the process. */
export class LocalDateTimeType extends UtcDateTimeType {
  protected override readonly suffix: string = "";

  protected override print(date: Date): string {
    return super.print(new Date(date.getTime() - date.getTimezoneOffset() * 60_000));
  }
}

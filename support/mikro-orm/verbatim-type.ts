import { Type } from "@mikro-orm/core";

/** Keeps a value as text, and notices every change to it. */
export class VerbatimType extends Type<string, string> {
  override convertToJSValue(value: string | number): string {
    return String(value);
  }

  override compareAsType(): string {
    return "string";
  }

  /** MariaDB's driver gives a whole decimal as a number. */
  override compareValues(one: string | number, other: string | number): boolean {
    return String(one) === String(other);
  }
}

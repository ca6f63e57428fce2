import { Type } from "@mikro-orm/core";

/** Keeps a value as text, and notices every change to it. */
export class VerbatimType extends Type<string, string> {
  override convertToJSValue(value: string | number): string {
    return String(value);
  }

  override compareAsType(): string {
    return "string";
  }
}

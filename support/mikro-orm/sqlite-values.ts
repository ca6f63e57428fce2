import { Type } from "@mikro-orm/core";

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

import { BlobType, Type } from "@mikro-orm/core";
import { VerbatimType } from "./verbatim-type.js";

/** Reads a value as text, because the driver's own form of it cannot be written back. */
export class TextCastType extends VerbatimType {
  override convertToJSValueSQL(column: string): string {
    return `cast(${column} as char)`;
  }
}

/** Reads a geometry as its bytes: the SRID in four, then the well-known binary form. */
export class BinaryCastType extends BlobType {
  override convertToJSValueSQL(column: string): string {
    return `cast(${column} as binary)`;
  }
}

/** A single bit, which the driver may give as a byte. */
export class BitType extends Type<boolean, boolean | Buffer> {
  override convertToJSValue(value: boolean | Buffer): boolean {
    return Buffer.isBuffer(value) ? value[0] === 1 : value;
  }
}

/** A `tinyint(1)` is a boolean by custom. A number other than 0 and 1 stays, where MikroORM would say true. */
export class TinyintBooleanType extends Type<boolean | number, boolean | number> {
  override convertToDatabaseValue(value: boolean | number): number {
    return typeof value === "boolean" ? Number(value) : value;
  }

  override convertToJSValue(value: boolean | number): boolean | number {
    return value === 0 || value === 1 ? value === 1 : value;
  }

  override compareAsType(): string {
    return "number";
  }
}

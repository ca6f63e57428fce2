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

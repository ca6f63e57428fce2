import { ArrayType } from "@mikro-orm/core";
import { VerbatimType } from "./verbatim-type.js";

/** Reads a value as text, because the driver's own form of it cannot be written back. */
export class TextCastType extends VerbatimType {
  override convertToJSValueSQL(column: string): string {
    return `${column}::text`;
  }
}

function arrayLiteral(item: unknown): string {
  if (item === null || item === undefined) return "NULL";
  if (Array.isArray(item)) return `{${item.map(arrayLiteral).join(",")}}`;
  const text = Buffer.isBuffer(item) ? `\\x${item.toString("hex")}` : String(item);
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** An array of any depth, whose elements keep their spaces, quotes and nulls. */
export class PostgresArrayType extends ArrayType<unknown> {
  override convertToDatabaseValue(value: unknown[] | null): string | null {
    return Array.isArray(value) ? arrayLiteral(value) : value;
  }
}

/** An array whose elements are read as text, because the driver would round or reshape them. */
export class TextArrayType extends PostgresArrayType {
  override convertToJSValueSQL(column: string): string {
    return `${column}::text[]`;
  }
}

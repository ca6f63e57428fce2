import { Type } from "@mikro-orm/core";

/** A 64-bit key or part of one, kept as the driver gives it, or MikroORM would see a change. */
export class KeyPartType extends Type<bigint, number | string> {
  override convertToDatabaseValue(value: bigint | number | string): number | string {
    if (typeof value !== "bigint") return value;
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  }

  override convertToJSValue(value: bigint | number | string): bigint {
    // After it has updated several rows at once, MikroORM 6 asks for parts that the server did not return.
    return value === undefined ? value : BigInt(value);
  }

  override toJSON(value: bigint): string {
    return String(value);
  }

  override compareAsType(): string {
    return "bigint";
  }
}

/** A key that is a number, even where a wider column that points at it gives text. */
export class NumberKeyType extends Type<number, number | string> {
  override convertToJSValue(value: number | string): number {
    return Number(value);
  }

  override compareAsType(): string {
    return "number";
  }
}

/** Bytes in a key. MikroORM would compare them as UTF-8 text, in which many are the same. */
export class BinaryKeyType extends Type<Buffer, Buffer> {
  /** The server fills a `binary(n)` with zeros, and then finds the row only with them. */
  override convertToDatabaseValue(value: Buffer): Buffer {
    const length = Number(/^binary\((\d+)\)/.exec(this.prop?.columnTypes[0] ?? "")?.[1]);
    return Buffer.isBuffer(value) && value.length < length ? Buffer.concat([value], length) : value;
  }

  override compareAsType(): string {
    return "buffer";
  }
}

// Transformers that hold under any data source.
import { FindOperator, type ValueTransformer } from "typeorm";

/**
 * TypeORM finds changes by comparing what `to` gives for the stored and the current value with `===`. So equal
 * values, one after the other, must give the same object.
 */
export function comparable(convert: (value: unknown) => unknown): (value: unknown) => unknown {
  let last: unknown;
  return function to(value) {
    if (value instanceof FindOperator) {
      // TypeORM 0.3 leaves this to the transformer.
      value.transformValue({ to, from: to });
      return value;
    }
    const converted = convert(value);
    if (typeof converted !== "object" || converted === null) return converted;
    if (JSON.stringify(converted) !== JSON.stringify(last)) last = converted;
    return last;
  };
}

/** TypeORM would turn a string back into a local Date, but hands this to the driver as it is. */
export class TimeText {
  constructor(readonly text: string) {}

  toPostgres(): string {
    return this.text;
  }

  toSqlString(): string {
    return `'${this.text}'`;
  }
}

/** For a column whose values are objects, which TypeORM would write again on every save. */
export const comparedByValue: ValueTransformer = { from: (value) => value, to: comparable((value) => value) };

function intervalText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(intervalText);
  if (typeof value !== "object" || value === null || value instanceof FindOperator) return value;
  const parts = Object.entries(value).filter(([, amount]) => typeof amount === "number");
  return parts.map(([unit, amount]) => `${amount} ${unit}`).join(" ") || "0";
}

/** node-postgres reads an interval as an object of its parts, but would write such an object as JSON. */
export const intervalTransformer: ValueTransformer = { from: (value) => value, to: intervalText };

/** For a SQLite integer that is read as text, because the driver would round it beyond 2^53. */
export const integerTextTransformer: ValueTransformer = {
  from: (value) => (typeof value === "number" ? String(value) : value),
  to: (value) => value,
};

/** For a `tinyint(1)`, which is a boolean by custom. A number other than 0 and 1 stays, where TypeORM would say true. */
export const tinyintFlag: ValueTransformer = {
  from: (value) => (value === 0 || value === 1 ? value === 1 : value),
  to: comparable((value) => (typeof value === "boolean" ? Number(value) : value)),
};

/** For a MySQL `bit` in a key. It is read as bytes, which the server would compare with it as text. */
export const bitsAsNumber: ValueTransformer = {
  from: (value) => value,
  to: comparable((value) => {
    if (!(value instanceof Uint8Array)) return value;
    const number = value.reduce((sum, byte) => sum * BigInt(256) + BigInt(byte), BigInt(0));
    return number > Number.MAX_SAFE_INTEGER ? String(number) : Number(number);
  }),
};

/** For a long MySQL `decimal` in a key. The server would compare it with a list of strings as doubles, and miss rows. */
export const decimalAsLiteral: ValueTransformer = {
  from: (value) => value,
  to: comparable((value) =>
    typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value)
      ? { digits: value, toSqlString: () => value }
      : value,
  ),
};

/** For a key that a trigger may fill where the server cannot return it. Without it, a second save would insert again. */
export function keyMustBeGiven(property: string): ValueTransformer {
  return {
    from: (value) => value,
    to(value) {
      if (value !== undefined) return value;
      throw new Error(
        `The server cannot return the key that it fills in. Set ${property} yourself, or insert the row with SQL ` +
          `(typeorm-unreturned-key).`,
      );
    },
  };
}

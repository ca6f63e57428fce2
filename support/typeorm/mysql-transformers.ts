import type { ValueTransformer } from "typeorm";
import { comparable } from "./comparable.js";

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

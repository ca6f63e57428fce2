import type { ValueTransformer } from "typeorm";

/** For a SQLite integer that is read as text, because the driver would round it beyond 2^53. */
export const integerTextTransformer: ValueTransformer & { selectsText: true } = {
  selectsText: true,
  from: (value) => (typeof value === "number" ? String(value) : value),
  to: (value) => value,
};

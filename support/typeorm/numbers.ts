// For values that the driver reads as doubles.
import type { ValueTransformer } from "typeorm";
import { refuseLargeIntegers } from "../values/numbers.js";
import type { Mapping } from "./correct.js";

function checked(value: unknown): unknown {
  refuseLargeIntegers(value);
  return value;
}

/** Refuses to write an integer beyond 2^53, such as a long id in JSON, which was rounded if it was read. */
export const exactIntegers: ValueTransformer = { from: (value) => value, to: checked };

/** Refuses to read one too, since a rounded key names another row. */
export const exactKey: ValueTransformer = { from: checked, to: checked };

/** TypeORM would write PostgreSQL's NaN again on every save, since it is not equal to itself. */
export function compareNan({ columns }: Mapping): void {
  const nanAsText: ValueTransformer = {
    from: (value) => value,
    to: (value) => (Number.isNaN(value) ? "NaN" : value),
  };
  for (const column of columns) {
    const isFloat = /^(real|double precision)$/.test(String(column.type)) && !column.isArray;
    if (isFloat && !column.isPrimary && !column.referencedColumn) column.transformer ??= nanAsText;
  }
}

import type { ValueTransformer } from "typeorm";
import type { Mapping } from "./correct.js";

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

import type { ValueTransformer } from "typeorm";

function flagOf(value: unknown): unknown {
  if (typeof value === "string") return !/^(f|false|n|no|off|0|)$/i.test(value.trim());
  return value === null || value === undefined ? value : Boolean(value);
}

/** For a `boolean` column, which the mapping calls `numeric` because TypeORM would read `'f'` as true. */
export const sqliteWordFlag: ValueTransformer = {
  from: flagOf,
  to: (value) => (typeof value === "boolean" ? Number(value) : value),
};

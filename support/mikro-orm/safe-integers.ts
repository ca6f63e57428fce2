import type { EventArgs } from "@mikro-orm/core";
import { subscription, type Row } from "./correction.js";

function refuseRoundedKey({ meta, entity }: EventArgs<Row>): void {
  for (const { name, columnTypes } of meta.getPrimaryProps()) {
    const value = entity[name];
    if (
      typeof value !== "number" ||
      Math.abs(value) <= Number.MAX_SAFE_INTEGER ||
      columnTypes[0] !== "integer"
    )
      continue;
    throw new Error(
      `${meta.className}.${name} is too large for a number, and would name another row. In Tablewright's config, give this column and those that point at it the type "bigint".`,
    );
  }
}

/** SQLite's `integer` has 64 bits, and the driver rounds what a number cannot hold. */
export const safeIntegers = subscription({ onInit: refuseRoundedKey, afterCreate: refuseRoundedKey });

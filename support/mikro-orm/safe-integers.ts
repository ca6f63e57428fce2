import type { EventArgs } from "@mikro-orm/core";
import { subscription, type Row } from "./correction.js";

function refuseRoundedKey({ meta, entity }: EventArgs<Row>): void {
  const foreignKeys = meta.relations.flatMap(({ kind, fieldNames }) =>
    kind.endsWith(":1") ? fieldNames : [],
  );
  for (const { name, primary, fieldNames, columnTypes } of meta.props) {
    const value = entity[name];
    if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) continue;
    if (columnTypes[0] !== "integer" || !(primary || foreignKeys.includes(fieldNames[0] ?? ""))) continue;
    throw new Error(
      `${meta.className}.${name} is too large for a number, and would name another row. In Tablewright's config, give the key and the columns that point at it the type "bigint" (mikro-orm-large-integer-key).`,
    );
  }
}

/** SQLite's `integer` has 64 bits, and the driver rounds what a number cannot hold. */
export const safeIntegers = subscription({ onLoad: refuseRoundedKey, afterCreate: refuseRoundedKey });

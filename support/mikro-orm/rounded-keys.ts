import type { EventArgs } from "@mikro-orm/core";
import { refuseLargeIntegers } from "../values/numbers.js";
import { subscription, type Row } from "./correction.js";

/** SQL Server's driver reads a `decimal` as a double, and a rounded key names another row. */
export const roundedDecimalKeys = subscription({
  onLoad({ meta, entity }: EventArgs<Row>) {
    for (const { name, columnTypes } of meta.getPrimaryProps()) {
      if (/^(decimal|numeric)\b/.test(columnTypes[0] ?? "") && typeof entity[name] !== "object")
        refuseLargeIntegers(Number(entity[name]), `${meta.className}.${name}`);
    }
  },
});

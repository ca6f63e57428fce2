import type { AbstractDataType } from "sequelize";
import { SqlType } from "./column-types.js";

export const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

export const jsonText = (value: unknown): string => JSON.stringify(value);

/** An ISO string as a Date, since a `timestamp` would ignore its offset. */
export const asTime = (value: unknown): unknown =>
  typeof value === "string" && /T[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(value) ? new Date(value) : value;

export function scalarText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return Buffer.isBuffer(value) ? `\\x${value.toString("hex")}` : String(value);
}

/** An array that `DataTypes.ARRAY` would write wrongly. */
export function sqlArray<Item>(sql: string, toText?: (item: Item) => string): AbstractDataType {
  const arrayText = (items: unknown[]): string => `{${items.map(itemText).join(",")}}`;
  function itemText(item: unknown): string {
    if (item === null) return "NULL";
    if (toText) return quoted(toText(item as Item));
    if (Array.isArray(item)) return arrayText(item);
    return quoted(scalarText(sql.startsWith("timestamp") ? asTime(item) : item));
  }
  return new SqlType(sql, arrayText);
}

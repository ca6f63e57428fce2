import type { ColumnType } from "../../catalog/column.js";

const integer = /^(unsigned )?(tiny|small|medium|big)? ?(int\d?|integer|serial)( unsigned)?$/;
const decimal = /^(numeric|decimal|number)$/;
const text = /char|text|clob|^(enum|string)$/;

/** Groups the types whose values can be compared in a join. Any other type is a family of its own. */
export function typeFamily(type: ColumnType): string {
  if (type.dimensions !== undefined) return `${type.name}[]`;
  if (integer.test(type.name) || (decimal.test(type.name) && !type.scale)) return "integer";
  return text.test(type.name) ? "text" : type.name;
}

/** A date together with a time of day. */
export function isDateTime({ name, dimensions }: ColumnType): boolean {
  return dimensions === undefined && /^((small)?datetime|timestamp)/.test(name);
}

/** A SQLite column with no declared type, as most columns of its views are, can hold anything. */
export function areComparable(left: ColumnType, right: ColumnType): boolean {
  if (left.name === "" || right.name === "") return true;
  if (left.enum || right.enum)
    return left.enum?.name === right.enum?.name && left.dimensions === right.dimensions;
  return typeFamily(left) === typeFamily(right);
}

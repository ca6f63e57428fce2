import type { Column, ColumnType } from "../../../catalog/column.js";
import type { Options } from "../../../render/literal.js";
import type { CustomType } from "./custom-types.js";

/** How MikroORM is to read and write a column. */
export interface MappedType {
  /** What it then returns, as a TypeScript type. */
  readonly valueType: string;
  /** One of MikroORM's own types, by name, or one of `column-types.ts`. */
  readonly type: string | CustomType;
  /** The SQL type and its size, where `type` alone would give another. */
  readonly details?: Options;
  /** The labels are part of the SQL type. */
  readonly isEnum?: boolean;
  readonly unknown?: boolean;
}

/** A key cannot be read through a cast, and needs a value that tells all rows apart, which a `Date` does not. */
export type TypeMap = (column: Column, isKey: boolean) => MappedType;

export function mapped(valueType: string, type: MappedType["type"], details?: Options): MappedType {
  return { valueType, type, details };
}

/** The text that the driver gives, where MikroORM would make a `Date` of it. */
export function dateAsText(columnType: string): MappedType {
  return mapped("string", "string", { columnType, runtimeType: "string" });
}

/** Whether a double holds every value. MikroORM compares decimals as doubles, and so misses finer changes. */
export function fitsDouble({ precision }: ColumnType): boolean {
  return precision !== undefined && precision <= 15;
}

export function isNumbered({ identity, default: initial }: Column): boolean {
  return identity !== undefined || initial?.kind === "sequence";
}

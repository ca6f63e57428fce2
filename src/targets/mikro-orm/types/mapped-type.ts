import type { Database } from "../../../catalog/catalog.js";
import type { Column, ColumnType } from "../../../catalog/column.js";
import type { Property } from "../../../model/entity.js";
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
export type TypeMap = (property: Property, isKey: boolean) => MappedType;

export function mapped(valueType: string, type: MappedType["type"], details?: Options): MappedType {
  return { valueType, type, details };
}

/** The text that the driver gives, where MikroORM would make a `Date` of it. */
export function dateAsText(columnType: string): MappedType {
  return mapped("string", "string", { columnType, runtimeType: "string" });
}

/** A type that is given the driver's value, before MikroORM makes a `Date` or a boolean of it. */
export function unparsed(valueType: string, type: CustomType, columnType: string): MappedType {
  return mapped(valueType, type, { columnType, runtimeType: "unknown" });
}

/** Whether a double holds every value. MikroORM compares decimals as doubles, and so misses finer changes. */
export function fitsDouble({ precision }: ColumnType): boolean {
  return precision !== undefined && precision <= 15;
}

/** MikroORM would make a column that draws on a sequence `auto_increment` on MySQL, and give one that is no integer a new sequence. */
export function isNumbered({ identity, default: initial, type }: Column, { engine }: Database): boolean {
  return (
    identity !== undefined || (initial?.kind === "sequence" && engine !== "mysql" && /int/.test(type.name))
  );
}

import type { QualifiedName } from "./qualified-name.js";

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** What the column itself declares, save that a key which can never be null says `false`. */
  readonly nullable: boolean;
  /** Absent when there is none. */
  readonly default?: ColumnDefault;
  /** How the database numbers rows. `rowid` is SQLite's `INTEGER PRIMARY KEY` without `AUTOINCREMENT`. */
  readonly identity?: "always" | "by-default" | "serial" | "auto-increment" | "rowid";
  /** PostgreSQL: the start and step of an identity, as digits, where one of them is not 1. */
  readonly identitySequence?: { readonly start: string; readonly increment: string };
  /** The database computes it, so it cannot be written. Row versions and periods have no expression. */
  readonly generated?: { readonly expression?: string; readonly stored: boolean };
  /** MySQL: `SELECT *` and an `INSERT` without a list of columns leave it out. */
  readonly invisible?: boolean;
  /** MySQL's `ON UPDATE` expression. */
  readonly onUpdate?: string;
  /** Given only where they differ from what the column would get by default. */
  readonly collation?: string;
  readonly charset?: string;
  /** PostgreSQL: its collation, or that of its domain, may find different strings equal. */
  readonly nondeterministic?: boolean;
  readonly comment?: string;
}

export interface ColumnType {
  /** As the engine prints it: `character varying(20)[]`, `int(10) unsigned`, a domain's name. */
  readonly raw: string;
  /**
   * The base type in lower case, without size or array, after domains and aliases are resolved.
   * - PostgreSQL: as `format_type` spells it (`character varying`, `timestamp with time zone`), or `enum`.
   * - MySQL: `DATA_TYPE`, with `json` for MariaDB's checked `longtext`.
   * - SQLite: the declared words (`unsigned big int`), or the empty string.
   * - SQL Server: the system type, with `rowversion` for `timestamp`.
   */
  readonly name: string;
  /** In characters, bytes or bits, as it was declared. */
  readonly length?: number | "max";
  /** Digits of a decimal, or of fractional seconds. Absent where it was not declared or has no meaning. */
  readonly precision?: number;
  readonly scale?: number;
  /** The number of array dimensions, at least 1. Absent for a scalar. */
  readonly dimensions?: number;
  /** The labels of an enum or a MySQL `SET`. */
  readonly values?: readonly string[];
  /** The named type that `values` come from. */
  readonly enum?: QualifiedName;
  /** The outermost domain or alias type, and whether it forbids null or has a default. */
  readonly domain?: QualifiedName & { readonly notNull?: boolean; readonly hasDefault?: boolean };
  /** MySQL integer attributes. `displayWidth` is the 1 of `tinyint(1)`. */
  readonly unsigned?: boolean;
  readonly zerofill?: boolean;
  readonly displayWidth?: number;
  /** MySQL 8: the one spatial reference system that the column takes. */
  readonly srid?: number;
}

/** `sql` is valid after `DEFAULT` on that engine, and as near as that allows to what the catalog prints. */
export type ColumnDefault =
  | { readonly kind: "null"; readonly sql: string }
  | {
      readonly kind: "literal";
      readonly sql: string;
      /** Without quotes, escapes or casts. Numbers stay text, so that no digit is lost. */
      readonly value: string;
      /** How the literal is written: `'-1'::integer` is a `string`. */
      readonly form: "string" | "number" | "boolean";
    }
  | { readonly kind: "expression"; readonly sql: string }
  | { readonly kind: "sequence"; readonly sql: string }
  /** There is a default, but the login cannot read it or it is a bound script. */
  | { readonly kind: "unknown" };

/** Whether an `INSERT` that leaves the column out succeeds. */
export function isFilledByDatabase(column: Column): boolean {
  return (
    column.identity !== undefined ||
    column.generated !== undefined ||
    (column.default !== undefined && column.default.kind !== "null") ||
    column.type.domain?.hasDefault === true ||
    canBeNull(column)
  );
}

/** Whether the column can hold null, which its domain may forbid although the column does not. */
export function canBeNull(column: Column): boolean {
  return column.nullable && column.type.domain?.notNull !== true;
}

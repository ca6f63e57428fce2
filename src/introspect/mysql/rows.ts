import type { ReferentialAction } from "../../catalog/table.js";

// What the queries return, after bytes are decoded.

export interface ServerRow {
  readonly version: string;
  readonly database: string | null;
}

/** information_schema has no ids, so a row names its table. */
export interface RowOfTable {
  readonly schema: string;
  readonly table: string;
}

export interface TableRow extends RowOfTable {
  readonly type: string;
  readonly engine: string | null;
  readonly collation: string | null;
  readonly comment: string | null;
}

export interface ColumnRow extends RowOfTable {
  readonly position: number;
  readonly name: string;
  readonly dataType: string;
  readonly columnType: string;
  readonly srid: number | null;
  readonly nullable: "YES" | "NO";
  readonly default: string | null;
  readonly extra: string;
  readonly expression: string | null;
  readonly collation: string | null;
  readonly comment: string;
}

export interface IndexPartRow extends RowOfTable {
  readonly name: string;
  readonly position: number;
  readonly nonUnique: number | string;
  readonly column: string | null;
  readonly expression: string | null;
  readonly direction: "A" | "D" | null;
  readonly prefixLength: number | null;
  readonly method: string;
  readonly invisible: number | string;
}

export interface ForeignKeyPartRow extends RowOfTable {
  readonly name: string;
  readonly position: number;
  readonly column: string;
  readonly targetSchema: string;
  readonly target: string;
  readonly targetColumn: string;
}

export interface ActionRow extends RowOfTable {
  readonly name: string;
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

export interface CheckRow extends RowOfTable {
  readonly name: string;
  readonly clause: string;
  readonly enforced: "YES" | "NO";
}

export interface TriggerRow extends RowOfTable {
  readonly timing: "BEFORE" | "AFTER";
  readonly event: string;
}

/** A privilege that was granted to the login itself, on a server, on databases or on one of their tables. */
export interface PrivilegeRow {
  /** A pattern as for `LIKE`. */
  readonly schemas: string;
  readonly privilege: string;
}

export interface CatalogRows {
  readonly tables: readonly TableRow[];
  readonly columns: readonly ColumnRow[];
  readonly indexParts: readonly IndexPartRow[];
  readonly foreignKeyParts: readonly ForeignKeyPartRow[];
  readonly actions: readonly ActionRow[];
  readonly checks: readonly CheckRow[];
  readonly triggers: readonly TriggerRow[];
  /** Where the login was granted `SELECT` on a single table, or on single columns. */
  readonly tableGrants: readonly RowOfTable[];
  readonly columnGrants: readonly RowOfTable[];
  readonly privileges: readonly PrivilegeRow[];
}

import type { ReferentialAction } from "../../catalog/table.js";

// What the queries return. SQLite has no booleans, so flags are 0 or 1.

export interface TableRow {
  readonly name: string;
  readonly kind: "table" | "view" | "virtual";
  readonly withoutRowid: number;
  readonly strict: number;
}

/** The statement that created a table, a view or an index. */
export interface StatementRow {
  readonly name: string;
  readonly type: "table" | "view" | "index";
  /** 0 for a view or a virtual table. */
  readonly rootPage: number;
  readonly sql: string;
}

export interface ColumnRow {
  readonly table: string;
  readonly position: number;
  readonly name: string;
  readonly type: string;
  readonly notNull: number;
  readonly default: string | null;
  /** Its place in the primary key from 1, or 0. */
  readonly keyPosition: number;
  /** 2 for a virtual generated column, 3 for a stored one. */
  readonly hidden: number;
}

export interface IndexPartRow {
  readonly table: string;
  readonly index: string;
  readonly isUnique: number;
  readonly isPartial: number;
  /** `CREATE INDEX`, a unique constraint or the primary key. */
  readonly origin: "c" | "u" | "pk";
  readonly position: number;
  readonly column: string | null;
  readonly descending: number;
  readonly collation: string;
}

export interface ForeignKeyPartRow {
  readonly table: string;
  /** Counts from 0 at the foreign key that was declared last. */
  readonly id: number;
  readonly position: number;
  readonly column: string;
  readonly target: string;
  readonly targetColumn: string | null;
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

export interface TriggerRow {
  /** In whichever case the statement spells it. */
  readonly table: string;
  readonly sql: string;
}

export interface CatalogRows {
  readonly tables: readonly TableRow[];
  readonly statements: readonly StatementRow[];
  readonly columns: readonly ColumnRow[];
  readonly indexParts: readonly IndexPartRow[];
  readonly foreignKeyParts: readonly ForeignKeyPartRow[];
  readonly triggers: readonly TriggerRow[];
}

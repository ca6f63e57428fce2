// What the queries return. Objects are known by id: the catalog's text can differ in collation.

/** Columns of the catalog views that came after 2012. Naming one that the server lacks fails the whole query. */
export const laterColumns = {
  temporal: ["tables", "temporal_type"],
  external: ["tables", "is_external"],
  ledger: ["tables", "ledger_type"],
  droppedTable: ["tables", "is_dropped_ledger_table"],
  droppedView: ["views", "is_dropped_ledger_view"],
  generatedAlways: ["columns", "generated_always_type"],
  hidden: ["columns", "is_hidden"],
  graph: ["columns", "graph_type"],
  droppedColumn: ["columns", "is_dropped_ledger_column"],
  vector: ["columns", "vector_dimensions"],
} as const;

export type LaterColumn = keyof typeof laterColumns;

/** Has the size of each later column, or null where the server lacks it. */
export interface ServerRow extends Readonly<Record<LaterColumn, number | null>> {
  readonly version: string;
  readonly defaultSchema: string | null;
  readonly collation: string | null;
}

export interface SchemaRow {
  readonly id: number;
  readonly name: string;
}

export interface TableRow {
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  /** `U `, `V ` or `ET`, padded to two characters. */
  readonly type: string;
  /** 2 for a system-versioned table. */
  readonly temporalType: number | null;
  readonly isExternal: boolean | null;
}

export interface ColumnRow {
  readonly table: number;
  readonly position: number;
  readonly name: string;
  readonly systemType: number;
  readonly userType: number;
  /** In bytes, or -1 for `max`. */
  readonly maxLength: number;
  readonly precision: number;
  readonly scale: number;
  readonly vectorDimensions: number | null;
  readonly collation: string | null;
  readonly isNullable: boolean;
  readonly isIdentity: boolean;
  readonly isComputed: boolean;
  readonly isPersisted: boolean | null;
  readonly expression: string | null;
  /** 0 when there is no default. With no `defaultConstraint` it is a bound one. */
  readonly defaultId: number;
  readonly defaultConstraint: number | null;
  readonly default: string | null;
  /** Not 0 for the columns of a period or a ledger. */
  readonly generatedAlways: number | null;
  readonly isHidden: boolean | null;
  readonly isDropped: boolean | null;
  readonly graphType: number | null;
}

export interface TypeRow {
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  readonly isUserDefined: boolean;
  readonly isAssembly: boolean;
}

export interface IndexPartRow {
  readonly table: number;
  readonly index: number;
  readonly name: string;
  readonly type: number;
  readonly isUnique: boolean;
  readonly isPrimaryKey: boolean;
  readonly isConstraint: boolean;
  readonly isDisabled: boolean;
  readonly hasFilter: boolean;
  readonly filter: string | null;
  readonly position: number;
  readonly column: number;
  /** Its place in the key from 1, or 0. */
  readonly keyOrdinal: number;
  readonly isDescending: boolean;
  readonly isIncluded: boolean;
}

export interface ForeignKeyPartRow {
  readonly table: number;
  readonly id: number;
  readonly name: string;
  readonly position: number;
  readonly column: number;
  /** Null where the login may not see the target. */
  readonly targetSchema: string | null;
  readonly target: string | null;
  readonly targetColumn: string | null;
  readonly onDelete: number;
  readonly onUpdate: number;
  readonly isDisabled: boolean;
  readonly isNotTrusted: boolean;
}

export interface CheckRow {
  readonly table: number;
  readonly name: string;
  readonly definition: string | null;
  readonly isDisabled: boolean;
  readonly isNotTrusted: boolean;
}

export interface CommentRow {
  readonly table: number;
  /** Of the column, or 0 for the table. */
  readonly position: number;
  readonly text: string | null;
}

export interface TriggerRow {
  readonly table: number;
  readonly isInsteadOf: boolean;
  /** 1 for an insert, 2 for an update and 3 for a delete. */
  readonly event: number | null;
}

export interface CatalogRows {
  readonly tables: readonly TableRow[];
  readonly columns: readonly ColumnRow[];
  readonly types: readonly TypeRow[];
  readonly indexParts: readonly IndexPartRow[];
  readonly foreignKeyParts: readonly ForeignKeyPartRow[];
  readonly checks: readonly CheckRow[];
  readonly comments: readonly CommentRow[];
  readonly triggers: readonly TriggerRow[];
}

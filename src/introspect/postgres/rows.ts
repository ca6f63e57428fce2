// What the queries return. Objects are known by OID, because names repeat across schemas.

export interface ServerRow {
  readonly versionNumber: number;
  readonly defaultSchema: string;
}

export interface TableRow {
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  readonly kind: "r" | "p" | "f" | "v" | "m";
  readonly inherits: boolean;
}

export interface ColumnRow {
  readonly table: number;
  readonly position: number;
  readonly name: string;
  readonly type: number;
  readonly rawType: string;
  readonly dimensions: number;
  readonly notNull: boolean;
  readonly identity: "" | "a" | "d";
  readonly generated: "" | "s" | "v";
  /** The default, or what a generated column computes. */
  readonly expression: string | null;
  readonly collation: string | null;
  readonly isNondeterministic: boolean;
}

export interface CommentRow {
  readonly table: number;
  /** Of the column, or 0 for the table. */
  readonly position: number;
  readonly text: string;
}

/** A sequence that is `OWNED BY` a column. */
export interface SequenceRow {
  readonly table: number;
  readonly position: number;
  readonly name: string;
  readonly start: string;
  readonly increment: string;
}

export interface TypeRow {
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  /** `b` base, `c` composite, `d` domain, `e` enum, `r` range, `m` multirange. */
  readonly kind: string;
  readonly formatted: string;
  /** The type under a domain, or the element of an array. */
  readonly inner: number | null;
  /** What a domain declares: its base type with sizes, and the rest. */
  readonly rawInner: string | null;
  readonly dimensions: number;
  readonly notNull: boolean;
  readonly hasDefault: boolean;
  readonly labels: string[] | null;
  readonly comment: string | null;
}

export interface IndexRow {
  readonly id: number;
  readonly table: number;
  readonly name: string;
  readonly method: string;
  /** Column numbers and option bits, separated by spaces. */
  readonly columns: string;
  readonly options: string;
  readonly keyCount: number;
  readonly isUnique: boolean;
  readonly isValid: boolean;
  readonly nullsNotDistinct: boolean;
  readonly parameters: string | null;
  readonly filter: string | null;
  /** `CREATE INDEX`, where a part is more than a column and a direction. */
  readonly definition: string | null;
}

export type ActionCode = "a" | "r" | "c" | "n" | "d";

export interface ConstraintRow {
  readonly table: number;
  readonly name: string;
  readonly kind: "p" | "u" | "f" | "c" | "x";
  readonly index: number;
  readonly columns: number[] | null;
  readonly isDeferrable: boolean;
  readonly isDeferred: boolean;
  readonly isValidated: boolean;
  readonly hasPeriod: boolean;
  readonly noInherit: boolean;
  /** Of a check or an exclusion. */
  readonly definition: string | null;
  readonly targetSchema: string | null;
  readonly targetName: string | null;
  readonly targetColumns: string[] | null;
  readonly onDelete: ActionCode;
  readonly onUpdate: ActionCode;
  /** `MATCH FULL`, and `ON DELETE SET NULL (column)`. */
  readonly matchesFully: boolean;
  readonly setsSomeColumns: boolean;
}

/** A foreign key that a partition has and its parent has not. */
export interface PartitionKeyRow {
  readonly table: number;
  readonly definition: string;
}

export interface TriggerRow {
  readonly table: number;
  /** It runs for each row, before an insert or instead of it. */
  readonly isBeforeInsert: boolean;
  readonly isOnUpdate: boolean;
  /** The body of its function, if that is in PL/pgSQL and runs before an insert. */
  readonly source: string | null;
  /** Other tables inherit from the trigger's table. */
  readonly isInherited: boolean;
}

export interface RuleRow {
  readonly table: number;
  readonly replacesInsert: boolean;
  readonly isOnUpdate: boolean;
}

export interface CatalogRows {
  readonly tables: readonly TableRow[];
  readonly columns: readonly ColumnRow[];
  readonly comments: readonly CommentRow[];
  readonly sequences: readonly SequenceRow[];
  readonly types: readonly TypeRow[];
  readonly indexes: readonly IndexRow[];
  readonly constraints: readonly ConstraintRow[];
  readonly partitionKeys: readonly PartitionKeyRow[];
  readonly triggers: readonly TriggerRow[];
  readonly rules: readonly RuleRow[];
}

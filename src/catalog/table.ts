import type { Column } from "./column.js";
import type { QualifiedName } from "./qualified-name.js";

export type { QualifiedName };

export type TableKind = "table" | "partitioned" | "foreign" | "virtual" | "view" | "materialized-view";

/** A table or a view. Column names in keys and indexes are spelled exactly as in `columns`. */
export interface Table extends QualifiedName {
  readonly kind: TableKind;
  readonly columns: readonly Column[];
  readonly primaryKey?: PrimaryKey;
  /** Indexes and unique constraints, without the one behind the primary key. */
  readonly indexes: readonly Index[];
  readonly foreignKeys: readonly ForeignKey[];
  readonly checks: readonly Check[];
  /** PostgreSQL exclusion constraints. */
  readonly exclusions?: readonly Exclusion[];
  /** PostgreSQL: the names of the foreign keys over a `PERIOD`. They match no equal values, and are not in `foreignKeys`. */
  readonly periodForeignKeys?: readonly string[];
  /** PostgreSQL: it is the child of another table by `INHERITS`. */
  readonly inherits?: boolean;
  readonly comment?: string;
  /** MySQL: the storage engine, and the character set that columns take by default. */
  readonly storageEngine?: string;
  readonly charset?: string;
  /** MySQL and SQL Server: the collation that columns take by default. */
  readonly collation?: string;
  /** SQLite table options. */
  readonly withoutRowid?: boolean;
  readonly strict?: boolean;
  /** SQL Server: an enabled trigger, which forbids `OUTPUT` without `INTO`. */
  readonly hasTriggers?: boolean;
  /**
   * An enabled trigger runs before or instead of an insert, and so may fill a column that was left out.
   * Never on SQLite, whose triggers cannot change the new row.
   */
  readonly hasInsertTrigger?: boolean;
  /**
   * PostgreSQL: a trigger or a rule may put an inserted row into another table. `RETURNING` then gives no row
   * after a trigger, and is refused under most rules.
   */
  readonly routesInserts?: boolean;
  /** An enabled trigger, or a PostgreSQL rule, acts on an update, even one that changes no value. */
  readonly hasUpdateTrigger?: boolean;
  /** MariaDB system versioning, or a SQL Server temporal table. */
  readonly systemVersioned?: boolean;
}

export interface PrimaryKey {
  /** Absent where the engine gives it no name of its own. */
  readonly name?: string;
  readonly columns: readonly string[];
  readonly deferrable?: Deferrable;
  /** PostgreSQL: these two are as for an index. */
  readonly includedColumns?: readonly string[];
  readonly parameters?: string;
  /** PostgreSQL: the last column is a range, and no two rows overlap in it. Only the whole key is unique. */
  readonly withoutOverlaps?: boolean;
}

export type Deferrable = "immediate" | "deferred";

export interface Index {
  /** Absent for an unnamed SQLite `UNIQUE` constraint. */
  readonly name?: string;
  /** The key, in order. Included columns are not part of it. */
  readonly parts: readonly IndexPart[];
  readonly unique: boolean;
  /** Declared as a `UNIQUE` constraint, on engines that tell one from a unique index (not MySQL). */
  readonly constraint?: boolean;
  /** The `WHERE` of a partial or filtered index, as SQL. */
  readonly filter?: string;
  /** In lower case, when it is not the engine's usual one: `gin`, `hash`, `fulltext`, `spatial`. */
  readonly method?: string;
  readonly includedColumns?: readonly string[];
  /** PostgreSQL's storage parameters, as the SQL within `WITH (...)`. */
  readonly parameters?: string;
  /** Invalid or disabled, so that it proves nothing. */
  readonly unusable?: boolean;
  /** MySQL's `INVISIBLE` and MariaDB's `IGNORED`: it is kept up and enforced, but no query uses it. */
  readonly invisible?: boolean;
  readonly nullsNotDistinct?: boolean;
  /** As for a primary key. */
  readonly withoutOverlaps?: boolean;
  readonly deferrable?: Deferrable;
}

/** Has a `column` or is an expression, whose text the engine may not give. */
export interface IndexPart {
  readonly column?: string;
  readonly expression?: string;
  readonly descending?: boolean;
  /** MySQL: only this many leading characters are indexed. */
  readonly prefixLength?: number;
  /** Where the part has a collation, operator class or null order of its own: that SQL. */
  readonly modifiers?: string;
}

export type ReferentialAction = "NO ACTION" | "RESTRICT" | "CASCADE" | "SET NULL" | "SET DEFAULT";

export interface ForeignKey {
  /** Absent for an unnamed SQLite constraint. */
  readonly name?: string;
  readonly columns: readonly string[];
  /** May name a table that is missing, or in a schema that was not read. */
  readonly target: QualifiedName;
  /** Paired with `columns` by position. Empty when the target is missing and they were left implicit. */
  readonly targetColumns: readonly string[];
  /** Absent when the login cannot see them. */
  readonly onDelete?: ReferentialAction;
  readonly onUpdate?: ReferentialAction;
  /** PostgreSQL: `ON DELETE SET NULL` or `SET DEFAULT` names the columns that it sets. */
  readonly setsSomeColumns?: boolean;
  readonly deferrable?: Deferrable;
  /** Disabled, untrusted or `NOT VALID`: a row may point at nothing. */
  readonly unverified?: boolean;
}

export interface Check {
  /** Absent for an unnamed SQLite constraint. */
  readonly name?: string;
  /** The condition as SQL, without `CHECK` and without brackets around the whole. */
  readonly expression: string;
  /** Disabled, untrusted or `NOT VALID`: a row may break it. */
  readonly unverified?: boolean;
  /** PostgreSQL's `NO INHERIT`. */
  readonly noInherit?: boolean;
}

export interface Exclusion {
  readonly name: string;
  /** The SQL after `EXCLUDE`. */
  readonly definition: string;
}

/** Whether a list of columns says all that there is to say about the index, apart from a filter and a method. */
export function hasPlainColumns({ parts, includedColumns, nullsNotDistinct }: Index): boolean {
  const isPlain = ({ column, descending, prefixLength, modifiers }: IndexPart): boolean =>
    column !== undefined && !descending && !prefixLength && !modifiers;
  return parts.every(isPlain) && !includedColumns?.length && !nullsNotDistinct;
}

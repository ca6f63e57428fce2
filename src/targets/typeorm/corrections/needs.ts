import type { Warning } from "../../../diagnostics/warning.js";
import type { Support } from "../mapping.js";

/** The file of each correction in `support/typeorm/`, in the order in which they are applied. */
export const stepFiles = {
  keepToMapping: "schema-diff",
  sqliteValues: "sqlite-values",
  recogniseSqliteTables: "sqlite-tables",
  allowLongLists: "sqlite-lists",
  postgresTimes: "postgres-times",
  mysqlTimes: "mysql-values",
  mysqlLargeKeys: "mysql-values",
  mysqlSpatialNames: "mysql-values",
  sqlServerValues: "sql-server-values",
  allowAnyName: "names",
  limitAliases: "names",
  rewriteSelects: "selects",
  joinOwnSubclass: "subclasses",
  joinOuter: "outer-joins",
  saveRelations: "relations",
  joinInSql: "joins",
  keepRowsApart: "distinct-rows",
  readInsertedRows: "inserts",
} as const;

export type Step = keyof typeof stepFiles;

/** What a plain `DataSource` must refuse: every use of the column, any write, a write without it, or one of 0. */
export type Refusal =
  | "needsGeneratedSource"
  | "writesNeedGeneratedSource"
  | "omissionNeedsGeneratedSource"
  | "zeroNeedsGeneratedSource";

/** What the classes of one table need beyond their options. Columns go by the names that the database has. */
export class Needs {
  readonly steps = new Set<Step>();
  /** The reason for each refusal of each column. */
  readonly refusals = new Map<string, Partial<Record<Refusal, string>>>();
  /** Those that hold under any data source. */
  readonly transformers = new Map<string, Support>();
  /** Transformers that take the place of a correction under a plain `DataSource`, with the type that they need. */
  readonly standIns = new Map<string, Support & { readonly type?: string }>();
  readonly readBack = new Set<string>();
  readonly keyDefaults = new Map<string, string>();
  readonly keptAsStored = new Set<string>();
  readonly warnings: Warning[] = [];

  refuse(refusal: Refusal, column: string, reason: string): void {
    this.refusals.set(column, { [refusal]: reason, ...this.refusals.get(column) });
  }
}

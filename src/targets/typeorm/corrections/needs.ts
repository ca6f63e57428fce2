import type { Warning } from "../../../diagnostics/warning.js";
import type { Support } from "../mapping.js";

/** The file of each correction in `support/typeorm/`, in the order in which they are applied. */
export const stepFiles = {
  keepToMapping: "schema-diff",
  sqliteValues: "sqlite-values",
  recogniseSqliteTables: "sqlite-tables",
  allowLongLists: "sqlite-lists",
  collateKeys: "collations",
  postgresTimes: "postgres-times",
  compareNan: "numbers",
  mysqlTimes: "mysql-values",
  mysqlFlags: "mysql-values",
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
  refuseNullKeys: "loaded-keys",
  refuseKeyChanges: "loaded-keys",
} as const;

export type Step = keyof typeof stepFiles;

/** What a plain `DataSource` must refuse of a column, by the guards in `support/typeorm/guards.ts`. The widest come first. */
export const refusals = [
  "needsGeneratedSource",
  "writesNeedGeneratedSource",
  "omissionNeedsGeneratedSource",
  "mayNameNoRow",
  "zeroNeedsGeneratedSource",
  "nullNeedsGeneratedSource",
  "underscoreNeedsGeneratedSource",
] as const;

export type Refusal = (typeof refusals)[number];

/** With the type that the column must be given for it to see the stored value. */
type Transformer = Support & { readonly type?: string };

/** What the classes of one table need beyond their options. Columns go by the names that the database has. */
export class Needs {
  readonly steps = new Set<Step>();
  /** The reason for each refusal of each column. */
  readonly refusals = new Map<string, Partial<Record<Refusal, string>>>();
  /** Those that hold under any data source. */
  readonly transformers = new Map<string, Transformer>();
  /** Transformers that only refuse some values, under any data source. */
  readonly checks = new Map<string, Support>();
  /** Transformers that take the place of a correction under a plain `DataSource`. */
  readonly standIns = new Map<string, Transformer>();
  readonly readBack = new Set<string>();
  readonly keyDefaults = new Map<string, string>();
  readonly keptAsStored = new Set<string>();
  readonly warnings: Warning[] = [];

  refuse(refusal: Refusal, column: string, reason: string): void {
    this.refusals.set(column, { [refusal]: reason, ...this.refusals.get(column) });
  }
}

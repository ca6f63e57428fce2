import type { QualifiedName } from "../../catalog/qualified-name.js";
import { sampleSize, type RowTest, type Tally } from "../../catalog/row-sample.js";

/** What sampling needs to know of an engine's SQL. */
export interface SampleDialect {
  readonly quote: (name: string) => string;
  /** `SELECT`, for no more than that many rows. */
  readonly selectFirst: (count: number, rest: string) => string;
  /** A value as it must be written for the index of the column that it is compared with to be used. */
  readonly probe?: (column: string) => string;
  /** Text as a value that equals another only letter for letter. */
  readonly spelling: (column: string) => string;
  /** Before each query: makes it read-only where the engine can, and has the server give up in time. */
  readonly before: (milliseconds: number, product: string) => readonly string[];
  readonly after?: string;
}

export function limited(count: number, rest: string): string {
  return `SELECT ${rest} LIMIT ${count}`;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** One `SELECT` that gives `g`, `t0` and so on, `n` and `d`. It holds names, and never a value from a row. */
export function tallyQuery({ table, tests, distinct, by }: Tally, dialect: SampleDialect): string {
  const { quote, selectFirst, spelling, probe = (column) => column } = dialect;
  const qualified = ({ schema, name }: QualifiedName): string => `${quote(schema)}.${quote(name)}`;
  const own = (column: string): string => `s.${quote(column)}`;

  function condition(test: RowTest): string {
    if (test.kind === "filled") return `${own(test.column)} IS NOT NULL`;
    if (test.kind === "placeholder") return `${own(test.column)} <= 0`;
    if (test.kind === "zero-date") return `CAST(${own(test.column)} AS CHAR) LIKE '%-00%'`;
    const keyOf = (column: string): string =>
      `t.${quote(test.targetColumns[test.columns.indexOf(column)] ?? "")}`;
    const pairs = test.columns.map((column) => `${keyOf(column)} = ${probe(own(column))}`);
    const from = `FROM ${qualified(test.target)} t WHERE ${pairs.join(" AND ")}`;
    // Compared outside the subquery, since MariaDB reuses its result for a value that the collation finds equal.
    const alike = test.spelledAlike?.map(
      (column) => `(${selectFirst(1, `${spelling(keyOf(column))} ${from}`)}) = ${spelling(own(column))}`,
    );
    return alike?.join(" AND ") ?? `EXISTS (SELECT 1 ${from})`;
  }

  const fields = [
    ...(typeof by === "string" ? [`${own(by)} AS g`] : []),
    `${distinct === undefined ? "0" : own(distinct)} AS v`,
    ...tests.map((test, at) => `CASE WHEN ${condition(test)} THEN 1 ELSE 0 END AS t${at}`),
  ];
  let source = `(${selectFirst(sampleSize, `${fields.join(", ")} FROM ${qualified(table)} s`)}) x`;
  if (typeof by === "object") {
    const codes = `${own(by.category)} AS g, ${own(by.code)} AS k FROM ${qualified(by.table)} s`;
    source += ` JOIN (${selectFirst(sampleSize, codes)}) l ON l.k = x.v`;
  }
  const groups = [...(by === undefined ? [] : ["g"]), ...tests.map((_, at) => `t${at}`)].join(", ");
  return `SELECT ${groups}, COUNT(*) AS n, COUNT(DISTINCT v) AS d FROM ${source} GROUP BY ${groups}`;
}

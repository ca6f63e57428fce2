import type { Database } from "../catalog/catalog.js";
import { NotSampledError, type CountRows, type RowGroup, type Tally } from "../catalog/row-sample.js";
import { codeOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { detectSource } from "./detect-source.js";
import { engines } from "./engines.js";
import type { SourceOptions } from "./read-source.js";
import { tallyQuery } from "./shared/tally-query.js";

type TallyRow = Readonly<Record<string, string | number | Buffer | null | undefined>>;

function groupOf(row: TallyRow, { tests }: Tally): RowGroup {
  return {
    value: row["g"]?.toString() ?? null,
    passed: tests.map((_, at) => Number(row[`t${at}`]) === 1),
    rows: Number(row["n"]),
    distinct: Number(row["d"]),
  };
}

/** The longest delay that a timer, and a server's setting, takes. */
const longestMilliseconds = 2 ** 31 - 1;

/**
 * Lets the work count rows, for `timeoutSeconds` in all. After that, and where the database refuses a query, a
 * count fails with a `NotSampledError`.
 */
export async function sampleRows<Result>(
  source: string,
  { engine, product }: Database,
  options: SourceOptions,
  work: (count: CountRows) => Promise<Result>,
): Promise<Result> {
  if (detectSource(source, options.cwd).kind === "snapshot") {
    throw new TablewrightError("A snapshot has no rows to sample.", {
      hint: "Give --sample the database itself.",
    });
  }
  const [[{ connect }], { sampleDialect: dialect }] = await Promise.all([
    engines[engine].load(),
    engines[engine].loadSampling(),
  ]);
  const outOfTime = new AbortController();
  const signal = AbortSignal.any([outOfTime.signal, ...(options.signal ? [options.signal] : [])]);
  const connection = await connect(source, { ...options, signal });
  const allowed = Math.min(options.timeoutSeconds * 1000, longestMilliseconds);
  const end = performance.now() + allowed;
  const timer = setTimeout(() => outOfTime.abort(), allowed);

  // SQLite answers without letting a timer run, so the clock is asked too.
  const millisecondsLeft = (): number => (signal.aborted ? 0 : Math.ceil(end - performance.now()));
  const lateError = (): Error => new NotSampledError("--timeout ran out", true);

  async function count(tally: Tally): Promise<RowGroup[]> {
    const left = millisecondsLeft();
    if (left <= 0) throw lateError();
    try {
      for (const statement of dialect.before(left, product)) await connection.query(statement);
      const rows = await connection.query<TallyRow>(tallyQuery(tally, dialect));
      return rows.map((row) => groupOf(row, tally));
    } catch (error) {
      if (millisecondsLeft() <= 0) throw lateError();
      // Only the code, since a server's message may quote a value.
      throw new NotSampledError(`the query failed (${codeOf(error) ?? "no code"})`, true);
    } finally {
      if (dialect.after) await connection.query(dialect.after).catch(() => undefined);
    }
  }

  try {
    const result = await work(count);
    if (options.signal?.aborted) throw connection.explain(options.signal.reason);
    return result;
  } finally {
    clearTimeout(timer);
    await connection.close();
  }
}

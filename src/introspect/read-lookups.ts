import type { Database, Engine } from "../catalog/catalog.js";
import { maxLookupLength, maxLookupRows, type Lookup, type LookupSource } from "../catalog/lookup.js";
import { tableId } from "../catalog/table-id.js";
import { compareText } from "../collections/order.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Session } from "./catalog-reader.js";
import { engines } from "./engines.js";
import type { SourceOptions } from "./read-source.js";
import type { SampleDialect } from "./shared/tally-query.js";

type Row = Lookup["rows"][number];

/** Enough of a text to tell that it is too long. */
const fetched = maxLookupLength + 1;

/** The start of a value as text. PostgreSQL's `concat` keeps the padding of a `char`, which the ORMs read too. */
const asText: Readonly<Record<Engine, (column: string) => string>> = {
  postgres: (column) => `left(concat(${column}), ${fetched})`,
  mysql: (column) => `LEFT(CONVERT(${column} USING utf8mb4), ${fetched})`,
  sqlite: (column) => `substr(CAST(${column} AS TEXT), 1, ${fetched})`,
  mssql: (column) => `CAST(${column} AS nvarchar(${fetched}))`,
};

function lookupQuery(
  { schema, name, value, label }: LookupSource,
  engine: Engine,
  dialect: SampleDialect,
): string {
  const { quote, selectFirst } = dialect;
  const text = (column: string): string => asText[engine](`s.${quote(column)}`);
  const from = `FROM ${quote(schema)}.${quote(name)} s WHERE s.${quote(value)} IS NOT NULL`;
  return selectFirst(maxLookupRows + 1, `${text(value)} AS v, ${text(label)} AS l ${from}`);
}

/** Sorted here, since the order of text depends on the server's collation. */
function inOrder(rows: readonly Row[]): Row[] {
  const areIntegers = rows.every(({ value }) => /^-?\d+$/.test(value));
  const byNumber = (a: Row, b: Row): number => (areIntegers ? Number(BigInt(a.value) - BigInt(b.value)) : 0);
  return rows.toSorted((a, b) => byNumber(a, b) || compareText(a.value, b.value));
}

function refuseLarge(table: string, rows: readonly Row[]): void {
  const hint = "An enum is for a short list of names. Check its columns in the config, or remove it.";
  if (rows.length > maxLookupRows)
    throw new TablewrightError(`${table} has more than ${maxLookupRows} rows, too many for an enum.`, {
      hint,
    });
  if (rows.every(({ value, label }) => Math.max(value.length, label.length) <= maxLookupLength)) return;
  const problem = `${table} has a value or label of more than ${maxLookupLength} characters, too long for an enum.`;
  throw new TablewrightError(problem, { hint });
}

/** One bounded `SELECT` for each table, in a read-only transaction where the engine has them. */
export async function queryLookups(
  session: Pick<Session, "query">,
  database: Database,
  sources: readonly LookupSource[],
  timeoutSeconds: number,
): Promise<Lookup[]> {
  const { engine, product } = database;
  const { sampleDialect: dialect } = await engines[engine].loadSampling();
  const milliseconds = Math.min(Math.ceil(timeoutSeconds * 1000), 2 ** 31 - 1);
  // On SQL Server a sample reads uncommitted rows, which must not become members.
  for (const statement of engine === "mssql" ? [] : dialect.before(milliseconds, product))
    await session.query(statement);
  const lookups: Lookup[] = [];
  for (const source of sources) {
    const found = await session.query<{ v: string; l: string | null }>(lookupQuery(source, engine, dialect));
    const rows = found.map(({ v, l }) => ({ value: v, label: l ?? "" }));
    refuseLarge(tableId(database, source), rows);
    lookups.push({ ...source, rows: inOrder(rows) });
  }
  if (dialect.after) await session.query(dialect.after);
  return lookups;
}

/** Reads the rows of lookup tables from a database, on a connection of its own. */
export async function readLookups(
  source: string,
  database: Database,
  sources: readonly LookupSource[],
  options: SourceOptions,
): Promise<Lookup[]> {
  const [{ connect }] = await engines[database.engine].load();
  const connection = await connect(source, options);
  try {
    return await queryLookups(connection, database, sources, options.timeoutSeconds);
  } catch (error) {
    if (error instanceof TablewrightError) throw error;
    const { message, cause } = connection.explain(error);
    const tables = sources.map((one) => tableId(database, one)).join(", ");
    const hint = `To make enums of ${tables}, the login must be able to select all their rows.`;
    throw new TablewrightError(message, { hint, cause });
  } finally {
    await connection.close();
  }
}

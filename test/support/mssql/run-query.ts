import { isToken, tokenize, type Token } from "../../../src/sql/tokenize.js";
import { databaseCollation, type SysCatalog } from "./sys-catalog.js";
import { productVersions, viewNames, type View } from "./sys-views.js";

export interface ResultSet {
  columns: { name: string; type: string }[];
  rows: unknown[][];
}

/** The built-in functions that tell about the server and the database. */
export function defineFunctions(sys: SysCatalog, database: string, defaultSchema: string | null) {
  const define = (name: string, answer: (...values: string[]) => unknown) =>
    sys.sqlite.function(name, { varargs: true }, answer as (...values: unknown[]) => unknown);
  const sizes: Record<string, number> = {
    bit: 1,
    tinyint: 1,
    smallint: 2,
    "char(2)": 2,
    int: 4,
    sysname: 256,
  };
  define("DB_NAME", () => database);
  define("SCHEMA_NAME", () => defaultSchema);
  define("SERVERPROPERTY", (name) => (name === "ProductVersion" ? productVersions[sys.release] : null));
  define("DATABASEPROPERTYEX", (of, name) =>
    of === database && name === "Collation" ? databaseCollation : null,
  );
  define("COL_LENGTH", (object, column) => {
    const view = viewNames.find((name) => object === `sys.${name}`);
    const type = view && sys.columnsOf(view).get(column);
    return type === undefined ? null : (sizes[type] ?? -1);
  });
}

/** SQLite takes these, and SQL Server does not. */
const foreignWords = ["||", "==", "limit", "true", "false", "using", "ifnull", "glob"];
const reservedWords =
  /^(table|column|index|schema|default|key|identity|precision|check|file|user|external)$/i;

/** Refuses what would pass here and fail on a server, whose collation is taken to be case-sensitive. */
function checkToken(sys: SysCatalog, token: Token, previous: Token | undefined) {
  const isReserved = token.kind === "word" && reservedWords.test(token.value);
  if (isReserved || foreignWords.some((word) => isToken(token, word))) {
    throw new Error(`Incorrect syntax near '${token.value}'.`);
  }
  const isSysName = (name: string) =>
    viewNames.some((view: View) => view === name || sys.columnsOf(view).has(name));
  const lower = token.value.toLowerCase();
  if (token.value !== lower && (isToken(previous, ".") ? isSysName(lower) : isToken(token, "sys"))) {
    throw new Error(`Invalid name '${token.value}'.`);
  }
}

/** The only two changes to the text: `N'x'` becomes `'x'`, and the size `max` a number. */
function translate(sql: string, token: Token, next: Token | undefined) {
  if (isToken(token, "max") && isToken(next, ")")) return "8000";
  const text = sql.slice(token.start, token.end);
  return token.kind === "string" ? text.replace(/^n/i, "") : text;
}

/** Runs a `SELECT` against the catalog. Gives nothing for the `SET` options with which a client begins. */
export function runQuery(sys: SysCatalog, sql: string): ResultSet | undefined {
  const tokens = tokenize(sql, "mssql");
  if (isToken(tokens[0], "set")) return undefined;
  if (!isToken(tokens[0], "select")) throw new Error("The stand-in runs nothing but SELECT.");
  tokens.forEach((token, at) => checkToken(sys, token, tokens[at - 1]));

  const statement = sys.sqlite.prepare(
    tokens.map((token, at) => translate(sql, token, tokens[at + 1])).join(" "),
  );
  const rows = statement.raw().all() as unknown[][];
  const columns = statement.columns().map(({ name, type }, at) => {
    // SQLite knows the type of a column, but not that of an expression.
    const isText = rows.some((row) => typeof row[at] === "string");
    return { name, type: type?.toLowerCase() ?? (isText ? "nvarchar(max)" : "int") };
  });
  // Without ORDER BY a server promises no order, so the rows come in the least convenient one.
  return { columns, rows: tokens.some((token) => isToken(token, "order")) ? rows : rows.reverse() };
}

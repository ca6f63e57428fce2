import type { Database } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";

/**
 * What the database may overlook when it compares two strings. A linguistic collation overlooks more than is
 * listed (`ß` and `ss`, composed and decomposed letters), so all three can be false, and only a join is exact.
 */
export interface LooseComparison {
  readonly ignoresCase: boolean;
  readonly ignoresAccents: boolean;
  readonly ignoresTrailingSpaces: boolean;
}

const exact: LooseComparison = { ignoresCase: false, ignoresAccents: false, ignoresTrailingSpaces: false };
const padded: LooseComparison = { ...exact, ignoresTrailingSpaces: true };
const caseless: LooseComparison = { ...exact, ignoresCase: true };

function onPostgres({ type, nondeterministic }: Column): LooseComparison | undefined {
  const isPadded = type.name === "character";
  // The name of such a collation is its author's choice, and does not tell what it overlooks.
  if (nondeterministic) return { ignoresCase: true, ignoresAccents: true, ignoresTrailingSpaces: isPadded };
  if (type.name === "citext") return caseless;
  return isPadded ? padded : undefined;
}

function onSqlite({ collation }: Column): LooseComparison | undefined {
  if (collation === undefined) return undefined;
  if (/^nocase$/i.test(collation)) return caseless;
  if (/^rtrim$/i.test(collation)) return padded;
  return { ignoresCase: true, ignoresAccents: true, ignoresTrailingSpaces: true };
}

/** https://dev.mysql.com/doc/refman/8.0/en/charset-collation-names.html */
function onMysql(collation: string): LooseComparison | undefined {
  const parts = new Set(collation.split("_"));
  const pads = !parts.has("nopad") && !parts.has("0900");
  if (parts.has("bin")) return pads ? padded : undefined;
  const ignoresCase = parts.has("ci");
  const ignoresAccents = parts.has("ai") || (ignoresCase && !parts.has("as"));
  return { ignoresCase, ignoresAccents, ignoresTrailingSpaces: pads };
}

/** SQL Server pads under every collation, even a binary one. */
function onMssql(collation: string): LooseComparison {
  const parts = new Set(collation.toUpperCase().split("_"));
  return { ...padded, ignoresCase: parts.has("CI"), ignoresAccents: parts.has("AI") };
}

/**
 * How the database finds two strings of a column equal that JavaScript does not, or undefined if it compares them
 * as `===` does or the column holds no text. Where the catalog names no collation, the engine's usual one counts.
 */
export function looseComparison(
  { engine }: Pick<Database, "engine">,
  table: Table,
  column: Column,
): LooseComparison | undefined {
  if (engine === "postgres") return onPostgres(column);
  if (engine === "sqlite") return onSqlite(column);
  if (!/(char|text)$/.test(column.type.name)) return undefined;
  const collation = column.collation ?? table.collation;
  return engine === "mysql"
    ? onMysql(collation ?? "utf8mb4_general_ci")
    : onMssql(collation ?? "SQL_Latin1_General_CP1_CI_AS");
}

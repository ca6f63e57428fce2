import type { Engine } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import { isToken, tokenize, type Token } from "../../sql/tokenize.js";
import { columnNamedBy, keywordsOf, termsOf } from "../tables/conditions.js";
import { typeFamily } from "./type-family.js";

const textTypes = new Set(["text", "character", "varchar", "bpchar"]);

/** PostgreSQL prints `(kind)::text = ANY ((ARRAY['a'::character varying])::text[])`. Other casts stay. */
function withoutTextCasts(tokens: readonly Token[]): Token[] {
  const isCast = (position: number): boolean =>
    isToken(tokens[position], "::") && textTypes.has(tokens[position + 1]?.value ?? "");
  return tokens.filter(
    (token, position) =>
      !isCast(position) && !isCast(position - 1) && !(isCast(position - 2) && isToken(token, "varying")),
  );
}

const allowedTest = /^(is null|==? \?|(in|= any array) \?( , \?)*)$/;

interface Listing {
  readonly column: string;
  readonly values: readonly string[];
}

/** Reads `a IN ('x', 'y')`, and the chain of `OR` that SQL Server turns it into. */
function listingOf(expression: string, columns: readonly string[], engine: Engine): Listing | undefined {
  const terms = termsOf(withoutTextCasts(tokenize(expression, engine)), "or");
  const column = columnNamedBy(terms[0]?.[0], columns, engine);
  if (column === undefined) return undefined;
  const values: string[] = [];
  for (const [subject, ...test] of terms) {
    if (columnNamedBy(subject, columns, engine) !== column || !allowedTest.test(keywordsOf(test)))
      return undefined;
    for (const token of test) {
      if (token.kind === "name" || token.kind === "number") return undefined;
      if (token.kind === "string") values.push(token.value);
    }
  }
  // SQL Server stores the list backwards.
  return { column, values: [...new Set(engine === "mssql" ? values.reverse() : values)] };
}

/** A read must give the very strings that the check lists, which a padded or converted value is not. */
function readsBackAsListed({ type }: Column, values: readonly string[], engine: Engine): boolean {
  if (type.name === "citext" || (type.name !== "" && typeFamily(type) !== "text")) return false;
  const isPadded = (engine === "postgres" || engine === "mssql") && /^(character|n?char)$/.test(type.name);
  return !isPadded || values.every((value) => [...value].length === (type.length ?? 1));
}

/** The strings that the table's checks allow, for each column that they limit to a list. */
export function checkValues(table: Table, engine: Engine): Map<string, readonly string[]> {
  const allowed = new Map<string, readonly string[]>();
  const checks = table.checks.filter((check) => !check.unverified && check.expression.includes("'"));
  if (checks.length === 0) return allowed;
  const columns = new Map(table.columns.map((column) => [column.name, column]));
  const names = [...columns.keys()];
  for (const expression of checks.map((check) => check.expression).sort()) {
    const listing = listingOf(expression, names, engine);
    const column = listing && columns.get(listing.column);
    if (!column || listing.values.length === 0 || !readsBackAsListed(column, listing.values, engine))
      continue;
    const earlier = allowed.get(column.name) ?? listing.values;
    const listed = new Set(listing.values);
    allowed.set(
      column.name,
      earlier.filter((value) => listed.has(value)),
    );
  }
  return allowed;
}

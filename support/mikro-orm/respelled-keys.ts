import { rewriting, type Correction } from "./correction.js";

/** By table and then by column, the SQL that follows the column to have it compare as its target does. */
export type Comparisons = Readonly<Record<string, Readonly<Record<string, string>>>>;

const write = /^(?:update|delete from) (?:["`][^"`]+["`]\.)?["`]([^"`]+)["`]/;
const condition = /\b(?:where|when) .*?(?= then | returning |$)/gs;

/** A string, which is passed over, or a quoted name. */
const token = /'[^']*'|["`]([^"`]+)["`]/g;

/**
 * MikroORM finds a row by the key of the row that it points at. A `varchar` that points at a `char` holds that key
 * without its padding, so an update or a delete would miss the row.
 */
export function respelledKeys(comparisons: Comparisons): Correction {
  const tables = new Map(
    Object.entries(comparisons).map(([name, all]) => [name, new Map(Object.entries(all))]),
  );
  return rewriting((sql) => {
    const columns = tables.get(write.exec(sql)?.[1] ?? "");
    if (!columns) return sql;
    return sql.replace(condition, (clause) =>
      clause.replace(token, (whole, name) => whole + (columns.get(name) ?? "")),
    );
  });
}

import type { Engine } from "../../catalog/catalog.js";
import type { Index, Table } from "../../catalog/table.js";
import { sortedBy } from "../../collections/order.js";
import { tokenize } from "../../sql/tokenize.js";
import { columnNamedBy, keywordsOf, termsOf } from "./conditions.js";

export interface UniqueKey {
  readonly columns: readonly string[];
  /** For a reason or a warning: `unique index ux_device_vehicle`. */
  readonly description: string;
}

const notNullTests = new Set(["is not null", "not null", "notnull"]);

function onlyExcludesNulls(filter: string, columns: readonly string[], engine: Engine): boolean {
  return termsOf(tokenize(filter, engine), "and").every((term) => {
    const negated = keywordsOf(term.slice(0, 1)) === "not";
    const [subject, ...test] = negated ? term.slice(1) : term;
    const isNotNull = negated ? keywordsOf(test) === "is null" : notNullTests.has(keywordsOf(test));
    return isNotNull && columnNamedBy(subject, columns, engine) !== undefined;
  });
}

function uniqueKeyOf(index: Index, engine: Engine): UniqueKey | undefined {
  if (!index.unique || index.unusable) return undefined;
  const columns = index.parts.flatMap((part) => (part.prefixLength === undefined ? (part.column ?? []) : []));
  if (columns.length === 0 || columns.length < index.parts.length) return undefined;
  if (index.filter !== undefined && !onlyExcludesNulls(index.filter, columns, engine)) return undefined;
  const kind = index.constraint ? "unique constraint" : "unique index";
  return { columns, description: index.name === undefined ? `a ${kind}` : `${kind} ${index.name}` };
}

/** The primary key, then the other keys that hold for every row. Their order does not depend on their names. */
export function uniqueKeys(table: Table, engine: Engine): UniqueKey[] {
  const others = table.indexes.flatMap((index) => uniqueKeyOf(index, engine) ?? []);
  const ordered = sortedBy(others, (key) => [...key.columns, key.description].join("\0")).sort(
    (left, right) => left.columns.length - right.columns.length,
  );
  if (!table.primaryKey) return ordered;
  return [{ columns: table.primaryKey.columns, description: "the primary key" }, ...ordered];
}

import type { Database } from "../../catalog/catalog.js";
import type { Index, Table } from "../../catalog/table.js";
import { unlessEmpty, type Options } from "../../render/literal.js";

export function tableOptions({ name, schema, hasTriggers }: Table, { defaultSchema }: Database): Options {
  return {
    tableName: name,
    schema: schema === defaultSchema ? undefined : schema,
    timestamps: false,
    hasTrigger: hasTriggers || undefined,
  };
}

/** `upsert` takes any unique index for a conflict target, so one with a filter is left out like an expression. */
function isPlain({ name, parts, filter, unusable, nullsNotDistinct, deferrable }: Index): boolean {
  const hasPlainParts = parts.every(({ column, modifiers }) => column !== undefined && !modifiers);
  return name !== undefined && hasPlainParts && !(filter || unusable || nullsNotDistinct || deferrable);
}

function indexEntry({ name, unique, parts, method }: Index, { engine }: Database): Options {
  const isKind = engine === "mysql" && (method === "fulltext" || method === "spatial");
  return {
    name,
    unique: unique || undefined,
    type: isKind ? method.toUpperCase() : undefined,
    using: engine === "postgres" ? method : undefined,
    fields: parts.map(({ column = "", descending, prefixLength }) =>
      prefixLength === undefined && (!descending || unique)
        ? column
        : { name: column, length: prefixLength, order: descending ? "DESC" : undefined },
    ),
  };
}

/** SQLite's index behind a unique constraint has another name, so `sync()` would add a second. */
function isPartOfTable({ constraint, name }: Index, { engine }: Database): boolean {
  return engine === "sqlite" && (constraint === true || name === undefined);
}

/** The `unique` option by column, for constraints that cannot be listed as indexes. A column is in one at most. */
export function uniqueOptions(table: Table, database: Database): Map<string | undefined, string | true> {
  const options = new Map<string | undefined, string | true>();
  for (const { name, parts } of table.indexes.filter((index) => isPartOfTable(index, database))) {
    const columns = parts.map(({ column }) => column);
    if (columns.some((column) => options.has(column))) continue;
    for (const column of columns) options.set(column, name ?? (columns.length === 1 || columns.join("_")));
  }
  return options;
}

/** Only where `sync()` can see that they exist: it does not look at the indexes of a partitioned table. */
export function indexOptions(table: Table, database: Database): Options {
  const isListed = (index: Index): boolean => isPlain(index) && !isPartOfTable(index, database);
  const indexes = table.kind === "table" ? table.indexes.filter(isListed) : [];
  return { indexes: unlessEmpty(indexes.map((index) => indexEntry(index, database))) };
}

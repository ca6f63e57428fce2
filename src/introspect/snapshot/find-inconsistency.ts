import type { Catalog } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import type { Table } from "../../catalog/table.js";

function inTable(table: Table): string | undefined {
  const columns = new Set<string>();
  for (const { name } of table.columns) {
    if (columns.has(name)) return `has the column "${name}" twice`;
    columns.add(name);
  }
  const missing = [
    ...(table.primaryKey?.columns ?? []),
    ...table.foreignKeys.flatMap((key) => key.columns),
    ...table.indexes.flatMap((index) => index.parts.flatMap((part) => part.column ?? [])),
  ].find((name) => !columns.has(name));
  return missing === undefined
    ? undefined
    : `has a key or an index on "${missing}", which is none of its columns`;
}

/** What a merge or an edit by hand can break while every value keeps its shape. */
export function findInconsistency(catalog: Catalog): string | undefined {
  const ids = new Set<string>();
  for (const table of catalog.tables) {
    const id = tableId(catalog, table);
    const problem = ids.has(id) ? "is there twice" : inTable(table);
    if (problem !== undefined) return `the table ${id} ${problem}`;
    ids.add(id);
  }
  return undefined;
}

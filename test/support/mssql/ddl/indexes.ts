import type { SysCatalog, SysRow } from "../sys-catalog.js";
import type { Cursor } from "./cursor.js";
import { printDefinition } from "./print-definition.js";

const [clustered, nonclustered, xml, spatial, columnstore] = [1, 2, 3, 4, 6];

export interface Part {
  name: string;
  descending?: boolean;
}

export const readParts = (cursor: Cursor): Part[] =>
  cursor.list().map((part) => ({ name: part.name(), descending: part.sees("desc") }));

export function hasClusteredIndex(sys: SysCatalog, table: SysRow) {
  return (
    sys.all("SELECT 1 FROM sys.indexes WHERE object_id = ? AND index_id = 1", table.object_id).length > 0
  );
}

export function addIndex(sys: SysCatalog, table: SysRow, fields: SysRow, key: Part[], included: Part[] = []) {
  const { object_id } = table;
  const { last } = sys.one("SELECT max(index_id) AS last FROM sys.indexes WHERE object_id = ?", object_id);
  const index_id = fields.type === clustered ? 1 : Math.max(1, Number(last)) + 1;
  // The clustered index takes the place of the heap.
  if (index_id === 1) sys.run("DELETE FROM sys.indexes WHERE object_id = ? AND index_id = 0", object_id);
  sys.insert("indexes", { object_id, index_id, ...fields });

  const parts = [...key, ...included].map((part, at) => ({
    column_id: sys.column(table, part.name).column_id,
    key_ordinal: at < key.length && Number(fields.type) <= nonclustered ? at + 1 : 0,
    is_descending_key: part.descending,
    is_included_column: at >= key.length || fields.type === columnstore,
  }));
  // A clustered index numbers its columns in the order of the table, whatever their order in the key.
  if (index_id === 1) parts.sort((a, b) => Number(a.column_id) - Number(b.column_id));
  for (const [at, part] of parts.entries()) {
    sys.insert("index_columns", { object_id, index_id, index_column_id: at + 1, ...part });
  }
}

const kinds: Record<string, number> = {
  "nonclustered columnstore": columnstore,
  columnstore,
  clustered,
  nonclustered,
  "primary xml": xml,
  xml,
  spatial,
};

/** The statement after `CREATE`. */
export function createIndex(sys: SysCatalog, cursor: Cursor) {
  const is_unique = cursor.take("unique") !== undefined;
  const type = kinds[cursor.take(...Object.keys(kinds)) ?? "nonclustered"];
  cursor.expect("index");
  const name = cursor.name();
  cursor.expect("on");
  const path = cursor.path();
  if (sys.skippedViews.has(path.at(-1))) return;
  const table = sys.object(path);
  const key = readParts(cursor);
  const included = cursor.take("include") ? readParts(cursor) : [];
  const filter = cursor.take("where") && printDefinition(cursor.until("with", "on"));
  const is_hypothetical = cursor.rest().some((token) => /^statistics_only$/i.test(token.value));
  const fields = {
    name,
    type,
    is_unique,
    is_hypothetical,
    has_filter: Boolean(filter),
    filter_definition: filter,
  };
  addIndex(sys, table, fields, key, included);
}

/** The statement after `ALTER INDEX`. */
export function disableIndex(sys: SysCatalog, cursor: Cursor) {
  const name = cursor.name();
  cursor.expect("on");
  const table = sys.object(cursor.path());
  cursor.expect("disable");
  sys.run("UPDATE sys.indexes SET is_disabled = 1 WHERE object_id = ? AND name = ?", table.object_id, name);
}

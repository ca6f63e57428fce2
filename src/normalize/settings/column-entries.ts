import { addTo } from "../../collections/maps.js";
import type { Warning } from "../../diagnostics/warning.js";
import { pathTo } from "../config-error.js";
import type { ColumnSettings } from "../options.js";
import { requireEntity } from "../relations/link-tables.js";
import { isOmitted, type MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { matchMembers } from "./member-globs.js";

/** An entry of `columns`, or of a table's own `columns`. */
export interface ColumnEntry {
  readonly settings: ColumnSettings;
  readonly path: string;
  /** It names the column, so that what cannot be done is an error. */
  readonly isExact: boolean;
  /** Its place in `columns`. A table's own entries come after them all. */
  readonly rank: number;
}

/** The entries that apply to a column, the strongest last. */
export type EntryLookup = (table: MappedTable, column: string) => readonly ColumnEntry[];

export function columnEntries(
  globs: Readonly<Record<string, ColumnSettings>>,
  index: TableIndex,
  withoutEntity: ReadonlySet<MappedTable>,
  warnings: Warning[],
): EntryLookup {
  const holders = [...index.byId.values()].map((item) => {
    const { name, schema } = item.table;
    return { item, name, schema, members: [...item.columns.keys()] };
  });
  const byTable = new Map(holders.map(({ item }) => [item, new Map<string, ColumnEntry[]>()]));
  function add(table: MappedTable, column: string, entry: ColumnEntry): void {
    const entries = byTable.get(table);
    if (entries && !isOmitted(table, column)) addTo(entries, column, entry);
  }

  for (const [rank, [key, settings]] of Object.entries(globs).entries()) {
    const path = pathTo("columns", key);
    const scope = { holders, kind: "column", isPartial: index.isPartial } as const;
    const { matches, isExact } = matchMembers(key, path, scope, warnings);
    for (const [table, column] of matches) {
      if (isExact) requireEntity(table, withoutEntity, path);
      add(table, column, { settings, path, isExact, rank });
    }
  }
  for (const table of index.byId.values()) {
    for (const [column, settings] of table.columnConfigs) {
      const path = pathTo(table.path, "columns", column);
      if (settings) add(table, column, { settings, path, isExact: true, rank: Infinity });
    }
  }
  return (table, column) => byTable.get(table)?.get(column) ?? [];
}

import type { Catalog } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import { tableId } from "../../catalog/table-id.js";
import type { QualifiedName } from "../../catalog/table.js";
import { isOmitted, type MappedTable } from "../tables/mapped-table.js";
import { checkValues } from "./check-values.js";
import type { OverrideLookup } from "./type-overrides.js";

/** An enum that some property needs: a named type, or the list of one column. */
export interface EnumDraft {
  readonly values: readonly string[];
  readonly comment?: string;
  readonly source: QualifiedName | { readonly table: MappedTable; readonly column: string };
}

/** By table, then by column name. Columns of one named type share a draft. */
export type EnumUses = ReadonlyMap<MappedTable, ReadonlyMap<string, EnumDraft>>;

export function enumUses(
  catalog: Catalog,
  tables: readonly MappedTable[],
  overrideOf: OverrideLookup,
): EnumUses {
  const named = new Map<string, EnumDraft>();
  for (const { schema, name, values, comment } of catalog.enums) {
    named.set(tableId(catalog, { schema, name }), { source: { schema, name }, values, comment });
  }

  function draftOf(table: MappedTable, column: Column, checked?: readonly string[]): EnumDraft | undefined {
    const values = column.type.values ?? checked;
    if (!values?.length || isOmitted(table, column.name) || overrideOf(table, column)) return undefined;
    const source = column.type.enum;
    if (!source) return { values, source: { table, column: column.name } };
    // The type may be in a schema that was not read.
    const draft = named.get(tableId(catalog, source)) ?? { values, source };
    named.set(tableId(catalog, source), draft);
    return draft;
  }

  const uses = new Map<MappedTable, Map<string, EnumDraft>>();
  for (const table of tables) {
    const checked = checkValues(table.table, catalog.engine);
    for (const column of table.table.columns) {
      const draft = draftOf(table, column, checked.get(column.name));
      if (draft) uses.set(table, (uses.get(table) ?? new Map<string, EnumDraft>()).set(column.name, draft));
    }
  }
  return uses;
}

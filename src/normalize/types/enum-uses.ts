import type { Catalog } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import { tableId } from "../../catalog/table-id.js";
import type { QualifiedName } from "../../catalog/table.js";
import type { ConfiguredName } from "../names/claim.js";
import type { LabelledValue } from "../names/enum-members.js";
import { isOmitted, type MappedTable } from "../tables/mapped-table.js";
import { checkValues } from "./check-values.js";
import type { OverrideLookup } from "./type-overrides.js";

/** A named type or the list of one column, if some property needs it, or the rows of a lookup table. */
export interface MappedEnum {
  readonly values: readonly string[];
  readonly comment?: string;
  readonly source: QualifiedName | { readonly table: MappedTable; readonly column: string };
  readonly name?: ConfiguredName | undefined;
  /** Of a lookup table, in the order of `values`. */
  readonly rows?: readonly LabelledValue[];
  readonly isBigint?: boolean;
}

/** By table, then by column name. Columns of one named type share one enum. */
export type EnumUses = ReadonlyMap<MappedTable, ReadonlyMap<string, MappedEnum>>;

export function enumUses(
  catalog: Catalog,
  tables: readonly MappedTable[],
  overrideOf: OverrideLookup,
): EnumUses {
  const named = new Map<string, MappedEnum>();
  for (const { schema, name, values, comment } of catalog.enums) {
    named.set(tableId(catalog, { schema, name }), { source: { schema, name }, values, comment });
  }

  function enumOf(table: MappedTable, column: Column, checked?: readonly string[]): MappedEnum | undefined {
    const values = column.type.values ?? checked;
    if (!values?.length || isOmitted(table, column.name) || overrideOf(table, column)) return undefined;
    const source = column.type.enum;
    if (!source) return { values, source: { table, column: column.name } };
    // The type may be in a schema that was not read.
    const mapped = named.get(tableId(catalog, source)) ?? { values, source };
    named.set(tableId(catalog, source), mapped);
    return mapped;
  }

  const uses = new Map<MappedTable, Map<string, MappedEnum>>();
  for (const table of tables) {
    const checked = checkValues(table.table, catalog.engine);
    for (const column of table.table.columns) {
      const mapped = enumOf(table, column, checked.get(column.name));
      if (mapped)
        uses.set(table, (uses.get(table) ?? new Map<string, MappedEnum>()).set(column.name, mapped));
    }
  }
  return uses;
}

// What keeps a table out of any ORM's schema diff. Each target adds its own, and the words for them.
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Property } from "../../model/entity.js";

/** The ORMs put names into their catalog queries as they are. */
export function breaksCatalogQuery({ schema, name }: Table): boolean {
  return /['"`\\]/.test(schema + name);
}

/** A migration would drop a column that no property maps. */
export function unmappedColumn({ name }: Column, properties: readonly Property[]): string | undefined {
  const isMapped = properties.some(({ column }) => column.name === name);
  return isMapped ? undefined : `the column ${name}, which is left out`;
}

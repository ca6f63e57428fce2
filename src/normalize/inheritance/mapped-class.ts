import type { ConfiguredName } from "../names/claim.js";
import type { MappedTable } from "../tables/mapped-table.js";

/** An entity to be: the class of a table, or one of its table-per-hierarchy subclasses. */
export interface MappedClass {
  readonly table: MappedTable;
  readonly name?: ConfiguredName;
  /** The discriminator value of a subclass. */
  readonly value?: string | number;
}

export function isSubclass(mapped: MappedClass): boolean {
  return mapped.value !== undefined;
}

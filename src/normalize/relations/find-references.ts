import { tableId } from "../../catalog/table-id.js";
import { addTo, groupBy } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { Warning } from "../../diagnostics/warning.js";
import { configError } from "../config-error.js";
import { nameStyle } from "../names/name-style.js";
import type { ModelConfig } from "../options.js";
import type { MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { configuredReferences } from "./configured-references.js";
import { declaredReferences, type UnmappedKey } from "./declared-references.js";
import { inferredReferences } from "./inferred-references.js";
import { isSelected, type Reference, type Union } from "./reference.js";

export interface References {
  /** Those between selected tables, in order of id. */
  readonly all: readonly Reference[];
  readonly unmapped: readonly UnmappedKey[];
  readonly polymorphic: readonly Union[];
  from(table: MappedTable): readonly Reference[];
  /** Whether the column belongs to a key that exists but gives no navigation in this run. */
  isUnfollowed(table: MappedTable, column: string): boolean;
  /** Whether the column is at either end of a key, whichever tables are selected. */
  readonly isJoined: (table: MappedTable, column: string) => boolean;
}

function refuseRepeats(declared: readonly Reference[], configured: ReadonlyMap<Reference, string>): void {
  if (configured.size === 0) return;
  const sources = new Map(declared.map(({ id }) => [id, "a foreign key of the database"]));
  for (const [{ id }, path] of configured) {
    const earlier = sources.get(id);
    if (earlier)
      throw configError(
        path,
        `it repeats ${earlier}.`,
        "Remove the entry. To rename a navigation, use navigations under tables.",
      );
    sources.set(id, path);
  }
}

function joinedColumns(index: TableIndex, undeclared: readonly Reference[]): References["isJoined"] {
  const ends = new Map<string, (readonly string[])[]>();
  for (const { id, table } of index.byId.values()) {
    for (const key of table.foreignKeys) {
      addTo(ends, id, key.columns);
      addTo(ends, tableId(index.database, key.target), key.targetColumns);
    }
  }
  for (const { dependent, columns, principal, targetColumns } of undeclared) {
    addTo(ends, dependent.id, columns);
    addTo(ends, principal.id, targetColumns);
  }
  return (table, column) => ends.get(table.id)?.some((columns) => columns.includes(column)) ?? false;
}

/** Every foreign key: declared by the database, listed in the config, or inferred on request. */
export function findReferences(index: TableIndex, config: ModelConfig, warnings: Warning[]): References {
  const { relations = {}, naming = {} } = config;
  const declared = declaredReferences(index, warnings);
  const configured = configuredReferences(index, relations);
  refuseRepeats(declared.references, configured.paths);
  const listed = [...configured.paths.keys()];
  const inferred = relations.infer
    ? inferredReferences(index, listed, nameStyle(naming).stripped, warnings)
    : [];
  const undeclared = [...listed, ...inferred];

  const all = sortedBy([...declared.references, ...undeclared.filter(isSelected)], ({ id }) => id);
  const outside = undeclared
    .filter((reference) => !isSelected(reference))
    .map(({ dependent, principal, localId, columns }) => ({
      dependent,
      targetId: principal.id,
      localId,
      columns,
    }));
  const unmapped = [...declared.unmapped, ...outside];
  const byDependent = groupBy(all, ({ dependent }) => dependent);
  const unmappedByDependent = groupBy(unmapped, ({ dependent }) => dependent);
  return {
    all,
    unmapped,
    polymorphic: configured.unions
      .filter(({ table }) => table.selected)
      .map((union) => ({ ...union, references: union.references.filter(isSelected) })),
    from: (table) => byDependent.get(table) ?? [],
    isUnfollowed: (table, column) =>
      unmappedByDependent.get(table)?.some((key) => key.columns.includes(column)) ?? false,
    isJoined: joinedColumns(index, undeclared),
  };
}

import { tableId } from "../../catalog/table-id.js";
import { addTo, groupBy } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { Warning } from "../../diagnostics/warning.js";
import { configError } from "../config-error.js";
import { nameStyle } from "../names/name-style.js";
import type { ModelConfig } from "../options.js";
import { isOmitted, type MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { configuredReferences } from "./configured-references.js";
import { declaredReferences, type UnmappedKey } from "./declared-references.js";
import { ambiguity, targetGuesser } from "./guess-targets.js";
import { isSelected, toReference, withConstants, type Reference, type Union } from "./reference.js";

/** A reference for each column that no key covers and that names one table. Filters do not sway the guess. */
function inferredReferences(
  index: TableIndex,
  configured: readonly Reference[],
  stripped: (tableName: string) => string,
  widely: boolean,
  warnings: Warning[],
): Reference[] {
  const tables = [...index.byId.values()];
  const guess = targetGuesser(tables, stripped, widely);
  const configuredFrom = groupBy(configured, ({ dependent }) => dependent);
  const references: Reference[] = [];
  for (const dependent of tables) {
    const covered = new Set([
      ...dependent.table.foreignKeys.flatMap(({ columns }) => columns),
      ...(configuredFrom.get(dependent) ?? []).flatMap((reference) => withConstants(reference, "dependent")),
    ]);
    for (const column of dependent.table.columns) {
      if (covered.has(column.name) || isOmitted(dependent, column.name)) continue;
      const targets = guess(dependent, column);
      const [target] = targets;
      if (target && targets.length === 1) {
        const pairs = { columns: [column.name], targetColumns: [target.column.name] };
        references.push(toReference({ dependent, principal: target.table, ...pairs, origin: "inferred" }));
      } else if (target && dependent.selected) {
        warnings.push(ambiguity(dependent, column, targets));
      }
    }
  }
  return references;
}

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
export function findReferences(
  index: TableIndex,
  config: ModelConfig,
  warnings: Warning[],
  infersWidely = false,
): References {
  const { relations = {}, naming = {} } = config;
  const declared = declaredReferences(index, warnings);
  const configured = configuredReferences(index, relations);
  refuseRepeats(declared.references, configured.paths);
  const listed = [...configured.paths.keys()];
  const inferred = relations.infer
    ? inferredReferences(index, listed, nameStyle(naming).stripped, infersWidely, warnings)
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

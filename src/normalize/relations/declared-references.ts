import { tableId } from "../../catalog/table-id.js";
import type { ForeignKey } from "../../catalog/table.js";
import { groupBy } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { isOmitted, uniqueKeyWithin, type MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { localIdOf, toReference, type Reference } from "./reference.js";

/** A foreign key that gives no navigation. It still counts when link tables are told from others. */
export interface UnmappedKey {
  readonly dependent: MappedTable;
  readonly targetId: string;
  readonly localId: string;
  readonly columns: readonly string[];
}

export interface DeclaredReferences {
  readonly references: readonly Reference[];
  readonly unmapped: readonly UnmappedKey[];
}

function subjectOf(table: MappedTable, key: ForeignKey): string {
  return `${table.id}.${key.name ?? key.columns.join(",")}`;
}

/** Why the key cannot be followed, if it cannot. */
function obstacle(index: TableIndex, dependent: MappedTable, key: ForeignKey): Warning | undefined {
  const targetId = tableId(index.database, key.target);
  const principal = index.byId.get(targetId);
  const report = (code: string, cause: string): Warning =>
    warning(
      code,
      subjectOf(dependent, key),
      `The foreign key on ${key.columns.join(", ")} gives no navigation: ${cause}.`,
    );

  if (index.isOutside(targetId)) return report("foreign-key-target-excluded", `${targetId} is not selected`);
  if (!principal) return report("foreign-key-target-missing", `${targetId} does not exist or cannot be seen`);
  const targets = (): string => `${targetId} (${key.targetColumns.join(", ")})`;
  const isPaired = key.targetColumns.length === key.columns.length;
  if (!isPaired || !key.targetColumns.every((column) => principal.columns.has(column))) {
    return report("foreign-key-target-missing", `it does not match the columns of ${targets()}`);
  }
  if (!uniqueKeyWithin(principal, key.targetColumns)) {
    return report("foreign-key-target-not-unique", `${targets()} is not unique`);
  }
  const omitted =
    key.columns.find((column) => isOmitted(dependent, column) || !dependent.columns.has(column)) ??
    key.targetColumns.find((column) => isOmitted(principal, column));
  if (omitted === undefined) return undefined;
  return report("foreign-key-column-omitted", `the column ${omitted} is left out`);
}

/** Of duplicates, the one that proves most comes first. */
function byPreference(duplicates: readonly ForeignKey[]): readonly ForeignKey[] {
  if (duplicates.length === 1) return duplicates;
  return sortedBy(duplicates, (key) => JSON.stringify([key.unverified === true, key.name, key]));
}

/** Each foreign key of the catalog becomes a reference or, if its table is selected, a warning. */
export function declaredReferences(index: TableIndex, warnings: Warning[]): DeclaredReferences {
  const references: Reference[] = [];
  const unmapped: UnmappedKey[] = [];
  for (const dependent of index.byId.values()) {
    const alike = groupBy(dependent.table.foreignKeys, (key) =>
      localIdOf(key.columns, tableId(index.database, key.target), key.targetColumns),
    );
    for (const [localId, duplicates] of alike) {
      const keys = byPreference(duplicates);
      const foreignKey = keys[0];
      if (!foreignKey) continue;
      const targetId = tableId(index.database, foreignKey.target);
      const principal = index.byId.get(targetId);
      const problem = obstacle(index, dependent, foreignKey);
      if (principal && !problem && dependent.selected) {
        const { columns, targetColumns } = foreignKey;
        references.push(
          toReference({ dependent, principal, columns, targetColumns, foreignKey, origin: "foreign-key" }),
        );
      } else {
        unmapped.push({ dependent, targetId, localId, columns: foreignKey.columns });
      }
      if (!dependent.selected) continue;
      // The rest of a platform's schema is left out on purpose, and one warning has said so.
      if (problem && !(dependent.external && principal?.external)) warnings.push(problem);
      for (const duplicate of keys.slice(1)) {
        const message = `It repeats ${foreignKey.name ?? "another foreign key"}, so the two are one relationship.`;
        warnings.push(warning("duplicate-foreign-key", subjectOf(dependent, duplicate), message));
      }
    }
  }
  return { references, unmapped };
}

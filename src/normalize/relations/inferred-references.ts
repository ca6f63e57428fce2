import { groupBy } from "../../collections/maps.js";
import type { Warning } from "../../diagnostics/warning.js";
import { isOmitted } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import { ambiguity, targetGuesser } from "./guess-targets.js";
import { toReference, withConstants, type Reference } from "./reference.js";

/** A reference for each column that no key covers and that names one table. Filters do not sway the guess. */
export function inferredReferences(
  index: TableIndex,
  configured: readonly Reference[],
  stripped: (tableName: string) => string,
  warnings: Warning[],
): Reference[] {
  const tables = [...index.byId.values()];
  const guess = targetGuesser(tables, stripped);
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

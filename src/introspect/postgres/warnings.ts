import type { Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { groupBy } from "../../collections/maps.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { byTable } from "../shared/rows.js";
import type { CatalogRows, ConstraintRow, PartitionKeyRow } from "./rows.js";

function partitionKeyWarnings(table: string, rows: readonly PartitionKeyRow[]): Warning[] {
  return [...groupBy(rows, (row) => row.definition)].map(([definition, alike]) =>
    warning(
      "partition-foreign-key",
      table,
      `${definition} is on ${alike.length} of its partitions and not on the table itself, so it gives no navigation. ` +
        `Add it to the table, or declare it under "relations" in the config.`,
    ),
  );
}

function foreignKeyWarnings(table: string, row: ConstraintRow): Warning[] {
  if (row.hasPeriod) {
    const message = `The foreign key ${row.name} matches periods, not equal values, so it gives no navigation.`;
    return [warning("period-foreign-key", table, message)];
  }
  // Over one column, neither option makes a difference.
  const isComposite = (row.columns ?? []).length > 1;
  const options = [row.matchesFully && "MATCH FULL", row.setsSomeColumns && "the columns of ON DELETE"];
  const lost = options.filter(Boolean).join(" and ");
  if (!isComposite || lost === "") return [];
  const message = `The mapping of ${row.name} leaves out ${lost}. Add that by hand if a migration creates the key anew.`;
  return [warning("foreign-key-option", table, message)];
}

/** Names what the catalog leaves out of the foreign keys. */
export function warningsOf(database: Database, rows: CatalogRows): Warning[] {
  const partitionKeys = byTable(rows.partitionKeys);
  const foreignKeys = byTable(rows.constraints.filter((row) => row.kind === "f"));
  return rows.tables.flatMap((table) => {
    const id = tableId(database, table);
    return [
      ...partitionKeyWarnings(id, partitionKeys(table.id)),
      ...foreignKeys(table.id).flatMap((row) => foreignKeyWarnings(id, row)),
    ];
  });
}

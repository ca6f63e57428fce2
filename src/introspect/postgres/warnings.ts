import type { Database } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { byTable, groupBy } from "../shared/group-by.js";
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

function periodKeyWarning(table: string, row: ConstraintRow): Warning {
  return warning(
    "period-foreign-key",
    table,
    `The foreign key ${row.name} matches periods, not equal values, so it gives no navigation.`,
  );
}

/** Names the foreign keys that are left out of the catalog. */
export function warningsOf(database: Database, rows: CatalogRows): Warning[] {
  const partitionKeys = byTable(rows.partitionKeys);
  const periodKeys = byTable(rows.constraints.filter((row) => row.kind === "f" && row.hasPeriod));
  return rows.tables.flatMap((table) => {
    const id = tableId(database, table);
    return [
      ...partitionKeyWarnings(id, partitionKeys(table.id)),
      ...periodKeys(table.id).map((row) => periodKeyWarning(id, row)),
    ];
  });
}

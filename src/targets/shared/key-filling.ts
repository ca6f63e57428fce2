import type { Database } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";

/**
 * - `identity`: an identity, serial, auto-increment or rowid column.
 * - `sequence`: a default that draws on a sequence which the column does not own.
 * - `constant`: a literal default, so the value is known before the insert.
 * - `default`: any other default, of the column or its domain.
 * - `generated`: computed from other columns, and never written.
 * - `trigger`: a trigger may fill it. If none does, the server refuses the insert.
 */
export type KeyFilling = "identity" | "sequence" | "constant" | "default" | "generated" | "trigger";

/** How the server may fill a key column that an insert leaves out, or undefined if the insert must give it. */
export function keyFilling(table: Table, column: Column): KeyFilling | undefined {
  if (column.identity) return "identity";
  if (column.generated) return "generated";
  const kind = column.default?.kind;
  if (kind === "sequence") return "sequence";
  if (kind === "expression" || kind === "unknown") return "default";
  if (kind === undefined && column.type.domain?.hasDefault) return "default";
  // A constant such as '' or 0 is often only there to let the insert reach the trigger.
  if (table.hasInsertTrigger) return "trigger";
  return kind === "literal" ? "constant" : undefined;
}

/** Whether the server is a MariaDB with `INSERT ... RETURNING`, which came in 10.5. */
export function isReturningMariaDb({ product, version }: Database): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return product === "MariaDB" && (major > 10 || (major === 10 && minor >= 5));
}

import type { Check, Deferrable, Exclusion, ForeignKey, ReferentialAction } from "../../catalog/table.js";
import { defined } from "../shared/defined.js";
import { unbracketed } from "../shared/sql-text.js";
import type { ActionCode, ConstraintRow } from "./rows.js";

/** The name of a table's column by its number, in which dropped columns leave gaps. */
export type ColumnNames = (number: number) => string;

const actions: Readonly<Record<ActionCode, ReferentialAction>> = {
  a: "NO ACTION",
  r: "RESTRICT",
  c: "CASCADE",
  n: "SET NULL",
  d: "SET DEFAULT",
};

export function deferrableOf(row: ConstraintRow): Deferrable | undefined {
  if (!row.isDeferrable) return undefined;
  return row.isDeferred ? "deferred" : "immediate";
}

export function foreignKeyOf(row: ConstraintRow, names: ColumnNames): ForeignKey {
  return defined({
    name: row.name,
    columns: (row.columns ?? []).map(names),
    target: { schema: row.targetSchema ?? "", name: row.targetName ?? "" },
    targetColumns: row.targetColumns ?? [],
    onDelete: actions[row.onDelete],
    onUpdate: actions[row.onUpdate],
    setsSomeColumns: row.setsSomeColumns || undefined,
    deferrable: deferrableOf(row),
    unverified: !row.isValidated || undefined,
  });
}

export function checkOf(row: ConstraintRow): Check {
  return defined({
    name: row.name,
    expression: unbracketed(row.definition ?? "", "postgres"),
    unverified: !row.isValidated || undefined,
    noInherit: row.noInherit || undefined,
  });
}

export function exclusionOf(row: ConstraintRow): Exclusion {
  return { name: row.name, definition: (row.definition ?? "").replace(/^EXCLUDE /, "") };
}

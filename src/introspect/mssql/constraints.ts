import type { Check, ForeignKey, ReferentialAction } from "../../catalog/table.js";
import { defined } from "../shared/defined.js";
import type { Group } from "../shared/rows.js";
import { unbracketed } from "../shared/sql-text.js";
import type { ColumnNames } from "./indexes.js";
import type { CheckRow, ForeignKeyPartRow } from "./rows.js";

const actions: readonly ReferentialAction[] = ["NO ACTION", "CASCADE", "SET NULL", "SET DEFAULT"];

/** Nothing where the login may not see the target, or a column is not mapped. */
export function foreignKeyOf(rows: Group<ForeignKeyPartRow>, names: ColumnNames): ForeignKey | undefined {
  const [key] = rows;
  const columns = rows.flatMap((row) => names.get(row.column) ?? []);
  if (key.targetSchema === null || key.target === null || columns.length < rows.length) return undefined;
  return defined({
    name: key.name,
    columns,
    target: { schema: key.targetSchema, name: key.target },
    targetColumns: rows.flatMap((row) => row.targetColumn ?? []),
    onDelete: actions[key.onDelete],
    onUpdate: actions[key.onUpdate],
    unverified: key.isDisabled || key.isNotTrusted || undefined,
  });
}

/** Nothing where the login may not see the condition. */
export function checkOf(row: CheckRow): Check | undefined {
  if (row.definition === null) return undefined;
  return defined({
    name: row.name,
    expression: unbracketed(row.definition, "mssql"),
    unverified: row.isDisabled || row.isNotTrusted || undefined,
  });
}

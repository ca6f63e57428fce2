import type { ForeignKey, PrimaryKey } from "../../catalog/table.js";
import { defined } from "../shared/defined.js";
import type { Group } from "../shared/rows.js";
import type { Declarations } from "./parse-table.js";
import type { ColumnRow, ForeignKeyPartRow } from "./rows.js";

export function primaryKeyOf(columns: readonly ColumnRow[], declared: Declarations): PrimaryKey | undefined {
  const key = columns
    .filter((column) => column.keyPosition > 0)
    .sort((a, b) => a.keyPosition - b.keyPosition);
  if (key.length === 0) return undefined;
  return defined({ name: declared.primaryKeyName, columns: key.map((column) => column.name) });
}

export function foreignKeyOf(rows: Group<ForeignKeyPartRow>, declared: Declarations): ForeignKey {
  const [{ id, target, onDelete, onUpdate }] = rows;
  const declaration = declared.foreignKeys.at(-1 - id);
  return defined({
    name: declaration?.name,
    columns: rows.map((row) => row.column),
    target: { schema: "main", name: target },
    targetColumns: rows.flatMap((row) => row.targetColumn ?? []),
    onDelete,
    onUpdate,
    deferrable: declaration?.deferrable,
  });
}

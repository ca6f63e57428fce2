import type { Index } from "../../catalog/table.js";
import { defined } from "../shared/defined.js";
import type { Group } from "../shared/rows.js";
import { expressionOf } from "./expression.js";
import type { ColumnRow, IndexPartRow } from "./rows.js";
import type { Server } from "./server.js";

/** Where MySQL gives an expression no column, TiDB gives the text `NULL`. */
function columnOf({ column, expression }: IndexPartRow, columns: readonly ColumnRow[]): string | undefined {
  if (column !== "NULL") return column ?? undefined;
  return expression === null && columns.some(({ name }) => name === column) ? column : undefined;
}

export function indexOf(rows: Group<IndexPartRow>, columns: readonly ColumnRow[], server: Server): Index {
  const [{ name, nonUnique, method, invisible }] = rows;
  const parts = rows.map((row) =>
    defined({
      column: columnOf(row, columns),
      expression: row.expression === null ? undefined : expressionOf(row.expression, server),
      descending: row.direction === "D" || undefined,
      // A spatial index reports the size of its bounding box there.
      prefixLength: row.prefixLength === null || method === "SPATIAL" ? undefined : Number(row.prefixLength),
    }),
  );
  return defined({
    name,
    parts,
    unique: Number(nonUnique) === 0,
    method: method === "BTREE" ? undefined : method.toLowerCase(),
    invisible: Number(invisible) === 1 || undefined,
  });
}

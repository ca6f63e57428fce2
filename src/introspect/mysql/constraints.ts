import type { Check, ForeignKey } from "../../catalog/table.js";
import { isToken, tokenize } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import type { Group } from "../shared/rows.js";
import { expressionOf } from "./expression.js";
import type { ActionRow, CheckRow, ForeignKeyPartRow } from "./rows.js";
import type { Server } from "./server.js";

export function foreignKeyOf(
  rows: Group<ForeignKeyPartRow>,
  actions: ActionRow | undefined,
  spell: (column: string) => string,
): ForeignKey {
  const [{ name, targetSchema, target }] = rows;
  return defined({
    name,
    columns: rows.map((row) => spell(row.column)),
    target: { schema: targetSchema, name: target },
    targetColumns: rows.map((row) => row.targetColumn),
    onDelete: actions?.onDelete,
    onUpdate: actions?.onUpdate,
  });
}

export function checkOf(row: CheckRow, server: Server): Check {
  return defined({
    name: row.name,
    expression: expressionOf(row.clause, server),
    unverified: row.enforced === "NO" || undefined,
  });
}

/** The column of a check that says only `json_valid(column)`, which is how MariaDB keeps the type JSON. */
export function jsonColumnOf(check: Check): string | undefined {
  const tokens = tokenize(check.expression, "mysql");
  return tokens.length === 4 && isToken(tokens[0], "json_valid") ? tokens[2]?.value : undefined;
}

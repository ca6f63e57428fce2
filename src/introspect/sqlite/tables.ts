import type { Table } from "../../catalog/table.js";
import { isToken, tokenize } from "../../sql/tokenize.js";
import { defined } from "../shared/defined.js";
import { byTable, inPosition, orderedGroups } from "../shared/rows.js";
import { resolveTargets } from "../shared/resolve-targets.js";
import { columnMaker } from "./columns.js";
import { foreignKeyOf, primaryKeyOf } from "./constraints.js";
import { foldCase, parseTable } from "./parse-table.js";
import { indexOf } from "./indexes.js";
import type { CatalogRows, TriggerRow } from "./rows.js";

/** The three events are reserved words, so the first of them in the statement is the one that fires it. */
function isOnUpdate({ sql }: TriggerRow): boolean {
  const events = ["insert", "update", "delete"];
  const event = tokenize(sql, "sqlite").find((token) => events.some((word) => isToken(token, word)));
  return isToken(event, "update");
}

export function tablesOf(rows: CatalogRows): Table[] {
  const statements = new Map(rows.statements.map(({ name, sql }) => [name, sql]));
  const columnRows = byTable(rows.columns);
  const indexPartRows = byTable(rows.indexParts);
  const foreignKeyPartRows = byTable(rows.foreignKeyParts);
  const updateTriggered = new Set(rows.triggers.filter(isOnUpdate).map(({ table }) => foldCase(table)));
  const columnOf = columnMaker();

  const tables = rows.tables.map(({ name, kind, withoutRowid, strict }): Table => {
    const declared = parseTable(kind === "table" ? (statements.get(name) ?? "") : "");
    const columns = inPosition(columnRows(name));
    const indexes = orderedGroups(indexPartRows(name), (part) => part.index);
    const foreignKeys = orderedGroups(foreignKeyPartRows(name), (part) => part.id);
    // Every primary key has an index, save the one that is the rowid. https://www.sqlite.org/rowidtable.html
    const keyIsRowid = kind === "table" && !indexes.some(([{ origin }]) => origin === "pk");
    return defined({
      schema: "main",
      name,
      kind,
      columns: columns.map((column) => columnOf(column, declared, keyIsRowid && column.keyPosition > 0)),
      primaryKey: primaryKeyOf(columns, declared),
      indexes: indexes
        .filter(([{ origin }]) => origin !== "pk")
        .map((parts) => indexOf(parts, declared, statements.get(parts[0].index))),
      foreignKeys: foreignKeys.map((parts) => foreignKeyOf(parts, declared)),
      checks: declared.checks,
      withoutRowid: withoutRowid === 1 || undefined,
      strict: strict === 1 || undefined,
      hasUpdateTrigger: updateTriggered.has(foldCase(name)) || undefined,
    });
  });
  return resolveTargets(tables, foldCase);
}

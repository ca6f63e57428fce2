import type { Table } from "../../catalog/table.js";
import { groupBy } from "../../collections/maps.js";
import { defined } from "../shared/defined.js";
import { inPosition, orderedGroups } from "../shared/rows.js";
import { columnSpelling, qualifiedKey, resolveTargets } from "../shared/resolve-targets.js";
import { charsetOf, columnMaker } from "./columns.js";
import { checkOf, foreignKeyOf, jsonColumnOf } from "./constraints.js";
import { indexOf } from "./indexes.js";
import type { CatalogRows, ColumnRow, IndexPartRow, RowOfTable } from "./rows.js";
import type { Server } from "./server.js";

const foldCase = (name: string): string => name.toLowerCase();

function byTableName<Row extends RowOfTable>(rows: readonly Row[]): (table: RowOfTable) => readonly Row[] {
  const keyOf = ({ schema, table }: RowOfTable): string => qualifiedKey({ schema, name: table });
  const groups = groupBy(rows, keyOf);
  return (table) => groups.get(keyOf(table)) ?? [];
}

/** System versioning appends its end column, which may be hidden, to unique keys. Current rows all share it. */
function withoutRowEnd(parts: readonly IndexPartRow[], columns: readonly ColumnRow[]): IndexPartRow[] {
  const rowEnd = columns.find((column) => column.expression === "ROW END")?.name ?? "row_end";
  return parts.filter(
    (part) => part.column !== rowEnd || Number(part.nonUnique) !== 0 || part.position === 1,
  );
}

export function tablesOf(rows: CatalogRows, server: Server): Table[] {
  const columnRows = byTableName(rows.columns);
  const indexPartRows = byTableName(rows.indexParts);
  const foreignKeyPartRows = byTableName(rows.foreignKeyParts);
  const actionRows = byTableName(rows.actions);
  const checkRows = byTableName(rows.checks);
  const triggerRows = byTableName(rows.triggers);
  const columnOf = columnMaker(server);

  const tables = rows.tables
    .filter((row) => row.type !== "SEQUENCE" && !row.type.includes("TEMPORARY"))
    .map((row): Table => {
      const isView = row.type.includes("VIEW");
      const isVersioned = row.type === "SYSTEM VERSIONED";
      const columns = inPosition(columnRows(row));
      const spell = columnSpelling(columns, foldCase);

      const indexParts = isVersioned ? withoutRowEnd(indexPartRows(row), columns) : indexPartRows(row);
      const indexes = orderedGroups(indexParts, (part) => part.name).map((parts) =>
        indexOf(parts, columns, server),
      );
      const primary = indexes.find((index) => index.name === "PRIMARY");
      const actions = new Map(actionRows(row).map((action) => [action.name, action]));

      const checks = checkRows(row).map((check) => checkOf(check, server));
      const checkedAsJson = new Set(server.product === "MariaDB" ? checks.map(jsonColumnOf) : []);
      const jsonColumns = new Set<string | undefined>(
        columns
          .filter(({ name, dataType }) => dataType === "longtext" && checkedAsJson.has(name))
          .map(({ name }) => name),
      );

      return defined({
        schema: row.schema,
        name: row.table,
        kind: isView ? "view" : "table",
        columns: columns.map((column) => columnOf(column, row, jsonColumns.has(column.name))),
        primaryKey: primary && { columns: primary.parts.flatMap((part) => part.column ?? []) },
        indexes: indexes.filter((index) => index !== primary),
        foreignKeys: orderedGroups(foreignKeyPartRows(row), (part) => part.name).map((parts) =>
          foreignKeyOf(parts, actions.get(parts[0].name), spell),
        ),
        checks: checks.filter((check) => !jsonColumns.has(jsonColumnOf(check))),
        // The comment of a view is the word VIEW, or an error message.
        comment: (!isView && row.comment) || undefined,
        storageEngine: row.engine ?? undefined,
        charset: charsetOf(row.collation),
        collation: row.collation ?? undefined,
        hasInsertTrigger:
          triggerRows(row).some(({ timing, event }) => timing === "BEFORE" && event.includes("INSERT")) ||
          undefined,
        hasUpdateTrigger: triggerRows(row).some(({ event }) => event.includes("UPDATE")) || undefined,
        systemVersioned: isVersioned || undefined,
      });
    });
  return resolveTargets(tables, foldCase);
}

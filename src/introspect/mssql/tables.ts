import type { Table, TableKind } from "../../catalog/table.js";
import { defined } from "../shared/defined.js";
import { byTable, inPosition, orderedGroups } from "../shared/rows.js";
import { columnMaker, isMapped } from "./columns.js";
import { checkOf, foreignKeyOf } from "./constraints.js";
import { indexOf, primaryKeyOf } from "./indexes.js";
import type { CatalogRows, TableRow } from "./rows.js";

const systemVersionedTable = 2;
const [insertEvent, updateEvent] = [1, 2];

function kindOf({ type, isExternal }: TableRow): TableKind {
  if (type.trimEnd() === "V") return "view";
  return isExternal || type === "ET" ? "foreign" : "table";
}

export function tablesOf(rows: CatalogRows, databaseCollation: string | null): Table[] {
  const columnRows = byTable(rows.columns.filter(isMapped));
  const indexPartRows = byTable(rows.indexParts);
  const foreignKeyPartRows = byTable(rows.foreignKeyParts);
  const checkRows = byTable(rows.checks);
  const commentRows = byTable(rows.comments);
  const triggerRows = byTable(rows.triggers);
  const columnOf = columnMaker(rows.types, databaseCollation);

  return rows.tables.map((row) => {
    const kind = kindOf(row);
    const columns = inPosition(columnRows(row.id));
    const names = new Map(columns.map((column) => [column.position, column.name]));
    const comments = new Map(commentRows(row.id).map(({ position, text }) => [position, text || undefined]));
    const indexes = orderedGroups(indexPartRows(row.id), (part) => part.index);
    const foreignKeys = orderedGroups(foreignKeyPartRows(row.id), (part) => part.id);
    const [primaryKey] = indexes.flatMap((parts) => primaryKeyOf(parts, names) ?? []);
    const triggers = triggerRows(row.id);
    return defined({
      schema: row.schema,
      name: row.name,
      kind,
      columns: columns.map((column) => columnOf(column, kind === "view", comments.get(column.position))),
      primaryKey,
      indexes: indexes
        .filter(([{ name }]) => name !== primaryKey?.name)
        .flatMap((parts) => indexOf(parts, names) ?? []),
      foreignKeys: foreignKeys.flatMap((parts) => foreignKeyOf(parts, names) ?? []),
      checks: checkRows(row.id).flatMap((check) => checkOf(check) ?? []),
      comment: comments.get(0),
      collation: databaseCollation ?? undefined,
      hasTriggers: triggers.length > 0 || undefined,
      hasInsertTrigger: triggers.some((each) => each.isInsteadOf && each.event === insertEvent) || undefined,
      hasUpdateTrigger: triggers.some((each) => each.event === updateEvent) || undefined,
      systemVersioned: row.temporalType === systemVersionedTable || undefined,
    });
  });
}

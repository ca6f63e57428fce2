import type { Table, TableKind } from "../../catalog/table.js";
import { tokenize } from "../../sql/tokenize.js";
import { defined, nonEmpty } from "../shared/defined.js";
import { byTable, inPosition } from "../shared/rows.js";
import { columnMaker } from "./columns.js";
import { checkOf, exclusionOf, foreignKeyOf, type ColumnNames } from "./constraints.js";
import { indexesOf, primaryKeyOf } from "./indexes.js";
import type { CatalogRows, TableRow, TriggerRow } from "./rows.js";

const kinds: Readonly<Record<TableRow["kind"], TableKind>> = {
  r: "table",
  p: "partitioned",
  f: "foreign",
  v: "view",
  m: "materialized-view",
};

/**
 * A trigger routes a row by inserting it elsewhere and returning null. The catalog cannot prove that, so this goes
 * by the words of the function and by whether there are child tables to route to.
 */
function mayRoute({ source, isInherited }: TriggerRow): boolean {
  if (source === null) return isInherited;
  const words = tokenize(source, "postgres")
    .flatMap(({ kind, value }) => (kind === "string" ? [] : value))
    .join(" ");
  const dropsRow = /\breturn (\( )?(null|old)\b|(;|\bbegin|\bthen|\belse) new (: ?)?= null\b/i.test(words);
  return dropsRow && (isInherited || /\b(insert into|execute|perform)\b/i.test(words));
}

export function tablesOf(rows: CatalogRows): Table[] {
  const columnRows = byTable(rows.columns);
  const commentRows = byTable(rows.comments);
  const sequenceRows = byTable(rows.sequences);
  const indexRows = byTable(rows.indexes);
  const constraintRows = byTable(rows.constraints);
  const triggerRows = byTable(rows.triggers);
  const ruleRows = byTable(rows.rules);
  const columnOf = columnMaker(rows.types);

  return rows.tables.map(({ id, schema, name, kind, inherits }) => {
    const columns = inPosition(columnRows(id));
    const namesByNumber = new Map(columns.map((column) => [column.position, column.name]));
    const names: ColumnNames = (number) => namesByNumber.get(number) ?? "";
    const comments = new Map(commentRows(id).map((comment) => [comment.position, comment.text]));
    const constraints = constraintRows(id);
    const primaryKey = constraints.find((row) => row.kind === "p");
    const foreignKeys = constraints.filter((row) => row.kind === "f" && !row.hasPeriod);
    const periodKeys = constraints.filter((row) => row.kind === "f" && row.hasPeriod);
    const insertTriggers = triggerRows(id).filter((row) => row.isBeforeInsert);
    return defined({
      schema,
      name,
      kind: kinds[kind],
      columns: columns.map((column) => columnOf(column, sequenceRows(id), comments.get(column.position))),
      primaryKey: primaryKey && primaryKeyOf(primaryKey, indexRows(id), names),
      indexes: indexesOf(indexRows(id), constraints, names),
      foreignKeys: foreignKeys.map((row) => foreignKeyOf(row, names)),
      checks: constraints.filter((row) => row.kind === "c").map(checkOf),
      exclusions: nonEmpty(constraints.filter((row) => row.kind === "x").map(exclusionOf)),
      periodForeignKeys: nonEmpty(periodKeys.map((row) => row.name).sort()),
      inherits: inherits || undefined,
      comment: comments.get(0),
      hasInsertTrigger: insertTriggers.length > 0 || undefined,
      routesInserts:
        ruleRows(id).some((row) => row.replacesInsert) || insertTriggers.some(mayRoute) || undefined,
      hasUpdateTrigger: [...triggerRows(id), ...ruleRows(id)].some((row) => row.isOnUpdate) || undefined,
    });
  });
}

import type { Column } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { defined } from "../shared/defined.js";
import { unbracketed } from "../shared/sql-text.js";
import { columnDefault } from "./column-default.js";
import { columnType } from "./column-type.js";
import type { ColumnRow, TypeRow } from "./rows.js";

/** Whether the column is the user's own, and not one that the server keeps for a period, ledger or graph. */
export function isMapped(row: ColumnRow): boolean {
  return !row.isHidden && !row.isDropped && row.graphType === null;
}

function generatedOf(row: ColumnRow, typeName: string): Column["generated"] {
  if (!row.isComputed) return row.generatedAlways || typeName === "rowversion" ? { stored: true } : undefined;
  return defined({
    expression: row.expression === null ? undefined : unbracketed(row.expression, "mssql"),
    stored: row.isPersisted === true,
  });
}

export type ColumnMaker = (row: ColumnRow, isOfView: boolean, comment?: string) => Column;

export function columnMaker(typeRows: readonly TypeRow[], databaseCollation: string | null): ColumnMaker {
  const types = new Map(typeRows.map((type) => [type.id, type]));
  const typeOf = memoize(
    (row: ColumnRow) => columnType(row, types),
    (row) => `${row.userType} ${row.maxLength} ${row.precision} ${row.scale} ${row.vectorDimensions}`,
  );
  const parseDefault = memoize(columnDefault);

  function defaultOf(row: ColumnRow): Column["default"] {
    if (row.defaultId === 0) return undefined;
    return row.default === null ? { kind: "unknown" } : parseDefault(row.default);
  }

  return (row, isOfView, comment) => {
    const type = typeOf(row);
    return defined<Column>({
      name: row.name,
      type,
      nullable: row.isNullable,
      default: defaultOf(row),
      // A view repeats the flag of the column that it shows.
      identity: row.isIdentity && !isOfView ? "always" : undefined,
      generated: isOfView ? undefined : generatedOf(row, type.name),
      collation: row.collation === databaseCollation ? undefined : (row.collation ?? undefined),
      comment,
    });
  };
}

import type { Column } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { defined } from "../shared/defined.js";
import { columnDefault } from "./column-default.js";
import { columnType } from "./column-type.js";
import type { Declarations } from "./parse-table.js";
import type { ColumnRow } from "./rows.js";

const [virtualColumn, storedColumn] = [2, 3];

export type ColumnMaker = (row: ColumnRow, declared: Declarations, isRowid: boolean) => Column;

export function columnMaker(): ColumnMaker {
  const typeOf = memoize(columnType);
  const defaultOf = memoize(columnDefault);
  return (row, declared, isRowid) => {
    const collation = declared.collations.get(row.name);
    const numbering = declared.autoIncrement ? "auto-increment" : "rowid";
    return defined<Column>({
      name: row.name,
      type: typeOf(row.type),
      nullable: row.notNull === 0 && !isRowid,
      default: row.default === null ? undefined : defaultOf(row.default),
      identity: isRowid ? numbering : undefined,
      generated:
        row.hidden === virtualColumn || row.hidden === storedColumn
          ? { expression: declared.expressions.get(row.name), stored: row.hidden === storedColumn }
          : undefined,
      collation: collation?.toLowerCase() === "binary" ? undefined : collation,
    });
  };
}

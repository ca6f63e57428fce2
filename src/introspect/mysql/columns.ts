import type { Column } from "../../catalog/column.js";
import { memoize } from "../../collections/memoize.js";
import { defined } from "../shared/defined.js";
import { columnDefault } from "./column-default.js";
import { columnType } from "./column-type.js";
import { expressionOf } from "./expression.js";
import type { ColumnRow, TableRow } from "./rows.js";
import type { Server } from "./server.js";

/** A collation's name begins with that of its character set. */
export function charsetOf(collation: string | null): string | undefined {
  return collation?.split("_")[0];
}

/** `DEFAULT_GENERATED` in `EXTRA` is a default, and no generated column. */
function generatedOf({ extra, expression }: ColumnRow, server: Server): Column["generated"] {
  const storage = /\b(VIRTUAL|STORED|PERSISTENT)\b/i.exec(extra)?.[1];
  if (storage === undefined) return undefined;
  const isPeriod = expression === "ROW START" || expression === "ROW END";
  return defined({
    expression: expression && !isPeriod ? expressionOf(expression, server) : undefined,
    stored: storage.toUpperCase() !== "VIRTUAL",
  });
}

export type ColumnMaker = (row: ColumnRow, table: TableRow, isCheckedJson: boolean) => Column;

export function columnMaker(server: Server): ColumnMaker {
  const typeOf = memoize(columnType, (row) => row.columnType);
  const defaultOf = memoize(
    (row: ColumnRow) => columnDefault(row, server),
    (row) => `${row.dataType}\0${row.extra}\0${row.default}`,
  );
  return (row, table, isCheckedJson) => {
    // A view has no collation of its own, and its columns declare neither that nor defaults.
    const isOfTable = !table.type.includes("VIEW");
    const generated = generatedOf(row, server);
    const collation = isOfTable && !isCheckedJson && row.collation !== table.collation ? row.collation : null;
    return defined<Column>({
      name: row.name,
      type: isCheckedJson ? { raw: row.columnType, name: "json" } : typeOf(row),
      nullable: row.nullable === "YES",
      default: isOfTable && !generated && row.default !== null ? defaultOf(row) : undefined,
      identity: isOfTable && /\bauto_increment\b/i.test(row.extra) ? "auto-increment" : undefined,
      generated: isOfTable ? generated : undefined,
      invisible: /\bINVISIBLE\b/i.test(row.extra) || undefined,
      onUpdate: isOfTable ? /\bon update (\w+(\(\d*\))?)/i.exec(row.extra)?.[1] : undefined,
      collation: collation ?? undefined,
      charset: charsetOf(collation) === charsetOf(table.collation) ? undefined : charsetOf(collation),
      comment: row.comment || undefined,
    });
  };
}

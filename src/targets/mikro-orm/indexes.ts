import type { Database } from "../../catalog/catalog.js";
import { hasPlainColumns, type Index, type IndexPart, type Table } from "../../catalog/table.js";
import { quoteName, quoteTable } from "./names.js";

/** Whether a list of properties says all that there is to say about the index. */
export function isPlainIndex(index: Index): boolean {
  return hasPlainColumns(index) && !index.filter && !index.method;
}

function partSql(part: IndexPart, { engine }: Database): string {
  const { column, expression, prefixLength, modifiers = "", descending } = part;
  const key = column === undefined ? `(${expression})` : quoteName(column, engine);
  const [before, nulls] = modifiers.split(/(?=\bNULLS (?:FIRST|LAST)$)/i);
  const words = /^NULLS /i.test(modifiers)
    ? [descending && "desc", modifiers]
    : [before?.trim(), descending && "desc", nulls];
  return [key + (prefixLength ? `(${prefixLength})` : ""), ...words].filter(Boolean).join(" ");
}

/** The statement that creates an index. MikroORM compares such an index by its name alone. */
export function createIndexSql(name: string, index: Index, table: Table, database: Database): string {
  const { parts, unique, method, includedColumns = [], nullsNotDistinct, parameters, filter } = index;
  const quote = (text: string): string => quoteName(text, database.engine);
  const isKind = database.engine !== "postgres" && method !== "hash";
  return [
    "create",
    unique && "unique",
    isKind && method,
    `index ${quote(name)}`,
    !isKind && method && database.engine === "mysql" && `using ${method}`,
    `on ${quoteTable(table, database)}`,
    method && database.engine === "postgres" && `using ${method}`,
    `(${parts.map((part) => partSql(part, database)).join(", ")})`,
    includedColumns.length > 0 && `include (${includedColumns.map(quote).join(", ")})`,
    index.invisible && (database.product === "MariaDB" ? "ignored" : "invisible"),
    nullsNotDistinct && "nulls not distinct",
    parameters && `with (${parameters})`,
    filter && `where ${filter}`,
  ]
    .filter(Boolean)
    .join(" ");
}

import type { Catalog } from "../../catalog/catalog.js";
import type { Column } from "../../catalog/column.js";
import type { IndexPart, Table } from "../../catalog/table.js";
import { rereadAsUtf8 } from "../mysql/expression.js";
import { defined } from "../shared/defined.js";

function withExpressions(table: Table, mend: (sql: string) => string): Table {
  const mendIn = <T extends { readonly expression?: string }>(owner: T): T =>
    owner.expression === undefined ? owner : { ...owner, expression: mend(owner.expression) };
  const mendColumn = (column: Column): Column =>
    defined({
      ...column,
      default:
        column.default?.kind === "expression"
          ? { ...column.default, sql: mend(column.default.sql) }
          : column.default,
      generated: column.generated && mendIn(column.generated),
    });
  return {
    ...table,
    columns: table.columns.map(mendColumn),
    indexes: table.indexes.map((index) => ({ ...index, parts: index.parts.map(mendIn) })),
    checks: table.checks.map(mendIn),
  };
}

function withoutNullParts(table: Table): Table {
  if (table.columns.some(({ name }) => name === "NULL")) return table;
  const mendPart = (part: IndexPart): IndexPart =>
    part.column === "NULL" ? defined({ ...part, column: undefined }) : part;
  return {
    ...table,
    indexes: table.indexes.map((index) => ({ ...index, parts: index.parts.map(mendPart) })),
  };
}

/**
 * Formats 2 and 3 only add optional facts, so all have one shape. Format 1 also holds two faults of the catalog that
 * are now mended on reading: MySQL 8's garbled expressions, and TiDB's `NULL` as the column of an expression.
 */
export function fromFormat1(catalog: Catalog): Catalog {
  if (catalog.product !== "MySQL") return catalog;
  const tables = catalog.tables.map(withoutNullParts);
  const isGarbled = parseInt(catalog.version) >= 8;
  return {
    ...catalog,
    tables: isGarbled ? tables.map((table) => withExpressions(table, rereadAsUtf8)) : tables,
  };
}

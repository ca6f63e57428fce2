import { configError, pathTo } from "../config-error.js";
import { configuredName } from "../names/claim.js";
import type { OneOfConfig } from "../options.js";
import {
  isNullable,
  requireDistinct,
  requireMappedColumn,
  type MappedTable,
} from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";
import type { References } from "./find-references.js";
import type { Reference, Union } from "./reference.js";

function ownersThrough(
  table: MappedTable,
  column: string,
  references: References,
  path: string,
): Reference[] {
  requireMappedColumn(table, column, path);
  const through = references.from(table).filter(({ columns }) => columns.includes(column));
  if (through.length === 0 && !references.isUnfollowed(table, column)) {
    const problem = `${table.id}.${column} is not a foreign key.`;
    throw configError(path, problem, "Declare it under relations.references first.");
  }
  if (!isNullable(table, column)) {
    const problem = `${table.id}.${column} is NOT NULL, so it cannot be one of several alternatives.`;
    throw configError(path, problem, "List only columns that are null when the row has another owner.");
  }
  return through;
}

export function oneOfUnions(
  index: TableIndex,
  configs: readonly OneOfConfig[],
  references: References,
): Union[] {
  return configs.flatMap((config, position) => {
    const path = pathTo("relations.oneOf", position);
    const table = index.named(config.table, pathTo(path, "table"));
    if (!table?.selected) return [];
    const { columns } = config;
    const at = pathTo(path, "columns");
    requireDistinct(columns, at);
    if (columns.length < 2) throw configError(at, "one column is no choice of owners.", "List two or more.");
    const owners = new Set(columns.flatMap((column) => ownersThrough(table, column, references, at)));
    return {
      table,
      over: "one-of",
      columns,
      references: [...owners],
      name: configuredName(config.name, path, "name"),
    };
  });
}

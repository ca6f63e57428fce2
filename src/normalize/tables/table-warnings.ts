import { isFilledByDatabase } from "../../catalog/column.js";
import { mustGet } from "../../collections/maps.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { isView, type MappedTable } from "./mapped-table.js";

/** What limits the writing of a table that becomes an entity. */
export function tableWarnings(table: MappedTable): Warning[] {
  if (isView(table.table)) return [];
  if (table.keySource === "none") {
    const message = `It has no primary key and no NOT NULL unique key, so its entity is read-only. If some columns identify a row, list them in ${table.path}.key.`;
    return [warning("no-key", table.id, message)];
  }
  const warnings: Warning[] = [];
  if (table.keySource === "unique-key") {
    const message = `It has no primary key, so its unique key (${table.key.join(", ")}) identifies its rows.`;
    warnings.push(warning("no-primary-key", table.id, message));
  }
  for (const [name, config] of table.columnConfigs) {
    if (config !== false || isFilledByDatabase(mustGet(table.columns, name))) continue;
    const message =
      "It is left out, but is NOT NULL with no default, so inserts through the entity will fail.";
    warnings.push(warning("required-column-omitted", `${table.id}.${name}`, message));
  }
  return warnings;
}

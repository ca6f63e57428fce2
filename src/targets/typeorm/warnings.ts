import type { Database } from "../../catalog/catalog.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { TableMapping } from "./describe-table.js";
import type { Setting } from "./dialects/dialect.js";
import type { ColumnMapping } from "./mapping.js";
import { unusableName } from "./obstacles.js";

function columnWarnings(tableId: string, { property, type }: ColumnMapping): Warning[] {
  const object = `${tableId}.${property.column.name}`;
  const { raw } = property.column.type;
  if (type.unwritable) {
    const message = `TypeORM reads ${raw} but cannot write it. Set the column with SQL.`;
    return [warning("typeorm-unwritable-column", object, message)];
  }
  if (!type.unknown || property.typeOverride) return [];
  const message = `The type ${raw} is not known, so the property is ${type.valueType}. The config's "types" can say better.`;
  return [warning("unknown-type", object, message)];
}

function tableWarnings({ root, classes }: TableMapping, setting: Setting): Warning[] {
  const warnings = classes.flatMap(({ columns }) =>
    columns.flatMap((one) => columnWarnings(root.tableId, one)),
  );
  const unmanaged = classes.flatMap(({ columns, unmanagedColumns }) =>
    unmanagedColumns.length === 0 ? [] : columns.filter(({ misreading }) => misreading),
  );
  if (unmanaged.length > 0) {
    const list = unmanaged.map(({ property, misreading }) => `${property.column.name} (${misreading})`);
    const message = `Migrations will not alter these columns, which TypeORM cannot describe: ${list.join(", ")}.`;
    warnings.push(warning("typeorm-column-left-alone", root.tableId, message));
  }
  const fault = unusableName(root.table, setting);
  if (fault) {
    const message = `TypeORM cannot query a table with ${fault}. Reach it through a view.`;
    warnings.push(warning("typeorm-unreachable-table", root.tableId, message));
  }
  return warnings;
}

function leftAloneWarnings(tables: readonly TableMapping[], database: Database): Warning[] {
  const leftAlone = tables.filter(({ obstacle }) => obstacle !== undefined);
  const warn = (object: string, message: string): Warning =>
    warning("typeorm-table-left-alone", object, message);
  if (database.engine !== "sqlite") {
    return leftAlone.map(({ root, obstacle }) =>
      warn(
        root.tableId,
        `Marked synchronize: false, so migrations skip it. TypeORM cannot describe ${obstacle}.`,
      ),
    );
  }
  // On SQLite that is nearly every table, so one warning names them all.
  if (leftAlone.length === 0) return [];
  const names = leftAlone.map(({ root }) => root.tableId).join(", ");
  const cause = "TypeORM misreads SQLite tables that it did not create, and would rebuild them";
  return [
    warn(database.defaultSchema, `${cause}. Marked synchronize: false, so migrations skip them: ${names}.`),
  ];
}

export function warningsOf(tables: readonly TableMapping[], setting: Setting): Warning[] {
  return [
    ...tables.flatMap((table) => tableWarnings(table, setting)),
    ...leftAloneWarnings(tables, setting.database),
  ];
}

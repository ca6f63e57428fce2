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

export function tableWarnings({ root, classes, obstacle }: TableMapping, setting: Setting): Warning[] {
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
  if (obstacle !== undefined) {
    const message = `Marked synchronize: false, so migrations skip it. TypeORM cannot describe ${obstacle}.`;
    warnings.push(warning("typeorm-table-left-alone", root.tableId, message));
  }
  const fault = unusableName(root.table, setting);
  if (fault) {
    const message = `TypeORM cannot query a table with ${fault}. Reach it through a view.`;
    warnings.push(warning("typeorm-unreachable-table", root.tableId, message));
  }
  return warnings;
}

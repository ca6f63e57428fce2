import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Table } from "../../catalog/table.js";
import { tableId } from "../../catalog/table-id.js";
import type { LeftAlone } from "../target.js";
import type { TableMapping } from "./describe-table.js";
import type { OrmProfile } from "./dialects/dialect.js";
import type { ColumnMapping } from "./mapping.js";
import { unusableName } from "./obstacles.js";

function columnWarnings(id: string, { property, type }: ColumnMapping): Warning[] {
  const object = `${id}.${property.column.name}`;
  const { raw } = property.column.type;
  if (type.unwritable) {
    const message = `TypeORM reads ${raw} but cannot write it. Set the column with SQL.`;
    return [warning("typeorm-unwritable-column", object, message)];
  }
  if (!type.unknown || property.typeOverride) return [];
  const message = `The type ${raw} is not known, so the property is ${type.valueType}. The config's "types" can say better.`;
  return [warning("unknown-type", object, message)];
}

function indexesLeftAlone({ root, classes, obstacle }: TableMapping): string[] {
  if (root.readOnly || obstacle !== undefined) return [];
  // One that lists columns only stands in the way of the index that TypeORM would add to a discriminator.
  return classes
    .flatMap(({ constraints }) => constraints.indices)
    .filter(({ columns, options }) => options.synchronize === false && !columns)
    .map(({ name }) => name ?? "one with no name");
}

/** Those of its many-to-many relations that no entity describes. */
function linkTables({ classes }: TableMapping): Table[] {
  return classes.flatMap(({ entity }) =>
    entity.navigations.flatMap((one) =>
      one.kind === "many-to-many" && one.owner && one.linkEntity === undefined ? [one.linkTable] : [],
    ),
  );
}

export function countLeftAlone(tables: readonly TableMapping[]): LeftAlone {
  const isSkipped = ({ root, obstacle }: TableMapping): boolean =>
    obstacle !== undefined || (root.readOnly && !root.table.kind.endsWith("view"));
  return {
    tables: tables.filter(isSkipped).length + new Set(tables.flatMap(linkTables)).size,
    columns: tables.flatMap(({ classes }) => classes.flatMap(({ unmanagedColumns }) => unmanagedColumns))
      .length,
    indexes: tables.flatMap(indexesLeftAlone).length,
  };
}

export function tableWarnings(table: TableMapping, orm: OrmProfile): Warning[] {
  const { root, classes, obstacle } = table;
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
  const indexes = indexesLeftAlone(table);
  if (indexes.length > 0) {
    const message = `Migrations will not alter these indexes, which TypeORM cannot describe: ${indexes.join(", ")}.`;
    warnings.push(warning("typeorm-index-left-alone", root.tableId, message));
  }
  for (const link of linkTables(table)) {
    const message =
      "Migrations skip this link table, because TypeORM would give it keys and indexes of its own.";
    warnings.push(warning("typeorm-link-table-left-alone", tableId(orm.database, link), message));
  }
  // A platform's table is left alone on purpose.
  if (obstacle !== undefined && !root.external) {
    const message = `Marked synchronize: false, so migrations skip it. TypeORM cannot describe ${obstacle}.`;
    warnings.push(warning("typeorm-table-left-alone", root.tableId, message));
  }
  const fault = unusableName(root.table, orm);
  if (fault) {
    const message = `TypeORM cannot query a table with ${fault}. Reach it through a view.`;
    warnings.push(warning("typeorm-unreachable-table", root.tableId, message));
  }
  return warnings;
}

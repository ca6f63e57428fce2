import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Table } from "../../catalog/table.js";
import { tableId } from "../../catalog/table-id.js";
import type { Entity } from "../../model/entity.js";
import type { LeftAlone } from "../target.js";
import { mustBeGiven } from "./converters.js";
import type { TableMapping } from "./describe-table.js";
import type { OrmProfile } from "./dialects/dialect.js";
import type { ColumnMapping } from "./mapping.js";
import { migrationSafeguards, repeatedDefaults } from "./migrations.js";
import { unusableName } from "./obstacles.js";
import { hidesNull } from "./roles.js";

function columnWarnings(column: ColumnMapping, entity: Entity, orm: OrmProfile): Warning[] {
  const { property, type } = column;
  const object = `${entity.tableId}.${property.column.name}`;
  const { raw, name } = property.column.type;
  if (mustBeGiven(column, entity, orm)) {
    const message = `The server cannot return a key that it fills in here, so an insert without ${entity.name}.${property.name} throws.`;
    return [warning("typeorm-unreturned-key", entity.tableId, message)];
  }
  if (orm.database.engine === "sqlite" && /big ?int|int8/.test(type.type) && !type.transformer) {
    const message = `The driver cannot read a value beyond 2^53 in ${property.column.name}. If there can be such values, set types: { ${JSON.stringify(name)}: "string" }.`;
    return [warning("typeorm-large-key", entity.tableId, message)];
  }
  // TypeORM makes a column of a subclass nullable, whatever the mapping says.
  if (hidesNull(property) && !entity.readOnly && !entity.properties.includes(property)) {
    const message = `A save leaves null in ${property.name} if it was not loaded, and a second save of that object stores it. Load the object again between saves.`;
    return [warning("typeorm-hidden-null", object, message)];
  }
  if (type.unwritable) {
    const message = `TypeORM reads ${raw} but cannot write it. Set the column with SQL.`;
    return [warning("typeorm-unwritable-column", object, message)];
  }
  if (!type.unknown || property.typeOverride) return [];
  const message = `The type ${raw} is not known, so the property is ${type.valueType}. The config's "types" can say better.`;
  return [warning("unknown-type", object, message)];
}

/** Whether the migrations of a plain `DataSource` look at the table. */
function isMigrated({ root, obstacle, misread }: TableMapping): boolean {
  return !root.readOnly && obstacle === undefined && misread === undefined;
}

function indexesLeftAlone({ root, classes, obstacle, misread }: TableMapping): string[] {
  if (root.readOnly || obstacle !== undefined || misread?.isCorrected === false) return [];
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
  const migrated = tables.filter(isMigrated);
  const isView = ({ root }: TableMapping): boolean => root.readOnly && root.table.kind.endsWith("view");
  return {
    tables:
      tables.filter((one) => !isMigrated(one) && !isView(one)).length +
      new Set(tables.flatMap(linkTables)).size,
    columns: migrated.flatMap(({ classes }) => classes.flatMap(({ unmanagedColumns }) => unmanagedColumns))
      .length,
    indexes: migrated.flatMap(indexesLeftAlone).length,
  };
}

/** For a folder whose corrections do not install themselves. */
export function repeatWarnings(table: TableMapping): Warning[] {
  return (isMigrated(table) ? repeatedDefaults(table.classes) : []).map((column) => {
    const message =
      "TypeORM does not find the default that it expects, so a migration from a plain DataSource sets it. That changes no row.";
    return warning("typeorm-repeated-statement", `${table.root.tableId}.${column}`, message);
  });
}

export function tableWarnings(table: TableMapping, orm: OrmProfile): Warning[] {
  const { root, classes, obstacle, misread } = table;
  const warnings = classes.flatMap(({ columns }) => columns.flatMap((one) => columnWarnings(one, root, orm)));
  const unmanaged = classes.flatMap(({ columns, unmanagedColumns }) =>
    unmanagedColumns.length === 0 ? [] : columns.filter(({ misreading }) => misreading),
  );
  if (unmanaged.length > 0 && misread?.isCorrected !== false) {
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
  if (misread) {
    const names = JSON.stringify(migrationSafeguards(orm.database)).replaceAll(",", ", ");
    const message = misread.isCorrected
      ? `Marked synchronize: false, so only GeneratedDataSource migrates it. TypeORM misreads ${misread.part}.`
      : `Marked synchronize: false, since TypeORM misreads ${misread.part}. To have it in migrations, set safeguards: ${names}.`;
    warnings.push(warning("typeorm-table-left-alone", root.tableId, message));
  }
  const fault = unusableName(root.table, orm);
  if (fault) {
    const message = `TypeORM cannot query a table with ${fault}. Reach it through a view.`;
    warnings.push(warning("typeorm-unreachable-table", root.tableId, message));
  }
  return warnings;
}

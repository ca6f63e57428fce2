import type { Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { breaksCatalogQuery, unmappedColumn } from "../shared/obstacles.js";
import { periodKey } from "../shared/period-keys.js";
import { isExpressible } from "./describe-constraints.js";
import type { OrmProfile } from "./dialects/dialect.js";
import type { ColumnMapping } from "./mapping.js";
import type { MappingContext } from "./context.js";

/** What in its names keeps TypeORM from querying the table at all, if anything does. */
export function unusableName(
  { schema, name, columns }: Table,
  { legacy, database }: OrmProfile,
): string | undefined {
  if (schema.includes(".") || name.includes(".")) return "a dot in its name";
  // TypeORM 0.3 does not escape the quotes that it puts around a name.
  const quote = database.engine === "mysql" ? "`" : '"';
  const quoted = legacy ? [{ name }, ...columns].find((named) => named.name.includes(quote)) : undefined;
  return quoted && `a quote in the name ${quoted.name}`;
}

/** TypeORM puts names into its catalog queries as they are. */
function hasOddName(table: Table, { orm }: MappingContext): boolean {
  const columns = orm.database.engine === "postgres" ? table.columns : [];
  return (
    unusableName(table, orm) !== undefined ||
    breaksCatalogQuery(table) ||
    columns.some(({ name, type }) => name.includes("'") || type.enum?.name.includes("'"))
  );
}

/**
 * TypeORM asks the mapping whether a usual size, such as 255, was declared, and finds the mapping by the bare
 * name of the table. From that of a namesake it would conclude that the column must be made anew.
 */
function isMistakenForNamesake(
  table: Table,
  columns: readonly ColumnMapping[],
  context: MappingContext,
): boolean {
  const { engine, defaultSchema } = context.orm.database;
  const hasUsualSize = ({ options }: ColumnMapping): boolean =>
    options.length === 255 || options.precision === 10 || options.precision === 18 || options.scale === 0;
  return (
    (engine === "mysql" || engine === "mssql") &&
    table.schema === defaultSchema &&
    context.namesInOtherSchemas.has(table.name) &&
    columns.some(hasUsualSize)
  );
}

function mysqlObstacle({ indexes, foreignKeys }: Table): string | undefined {
  const uniqueNames = new Set(indexes.filter(({ unique }) => unique).map(({ name }) => name));
  const namesake = foreignKeys.find(({ name }) => uniqueNames.has(name));
  return namesake && `a foreign key and a unique index that are both called ${namesake.name}`;
}

/** On SQLite, TypeORM makes any change by rebuilding the table, so what it misreads in one part is lost for good. */
function sqliteObstacle(
  table: Table,
  columns: readonly ColumnMapping[],
  context: MappingContext,
): string | undefined {
  if (table.strict) return "a STRICT table";
  const collated = table.columns.find(({ collation }) => collation);
  if (collated) return `the collation of ${collated.name}`;
  const targets = table.foreignKeys.map(({ columns: own, target }) =>
    [target.name, ...own.toSorted()].join("\0"),
  );
  if (new Set(targets).size < targets.length) return "a foreign key that is declared twice";
  const index = table.indexes.find((one) => !isExpressible(one, context));
  if (index) return `the index ${index.name ?? "of a unique constraint"}`;
  return columns.find(({ misreading }) => misreading)?.misreading;
}

/**
 * Why TypeORM's schema diff would change or fail on the table whatever the mapping says, if it would.
 * `columns` are those of all of the table's classes.
 */
export function obstacleOf(
  root: Entity,
  columns: readonly ColumnMapping[],
  context: MappingContext,
): string | undefined {
  const { table } = root;
  if (table.kind === "foreign" || table.kind === "virtual") return `a ${table.kind} table`;
  if (root.keySource !== "primary-key") return "a key that is not the primary key";
  const period = periodKey(table);
  if (period) return period;
  if (hasOddName(table, context)) return "a name with a dot, a quote or a backslash";
  if (isMistakenForNamesake(table, columns, context)) return "a table whose name another schema has too";
  const computed = table.columns.find(({ generated }) => generated?.expression !== undefined);
  if (computed) return `the generated column ${computed.name}`;
  if (table.systemVersioned) return "system versioning";
  const properties = columns.map(({ property }) => property);
  const leftOut = table.columns.map((column) => unmappedColumn(column, properties)).find(Boolean);
  if (leftOut) return leftOut;
  if (table.foreignKeys.some(({ onDelete }) => !onDelete))
    return "foreign keys whose actions could not be read";
  if (context.orm.database.engine === "mysql") return mysqlObstacle(table);
  return context.orm.database.engine === "sqlite" ? sqliteObstacle(table, columns, context) : undefined;
}

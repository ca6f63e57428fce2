import type { Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import { isExpressible } from "./describe-constraints.js";
import type { Setting } from "./dialects/dialect.js";
import type { ColumnMapping } from "./mapping.js";
import type { Survey } from "./survey.js";

/** What in its names keeps TypeORM from querying the table at all, if anything does. */
export function unusableName(
  { schema, name, columns }: Table,
  { legacy, database }: Setting,
): string | undefined {
  if (schema.includes(".") || name.includes(".")) return "a dot in its name";
  // TypeORM 0.3 does not escape the quotes that it puts around a name.
  const quote = database.engine === "mysql" ? "`" : '"';
  const quoted = legacy ? [{ name }, ...columns].find((named) => named.name.includes(quote)) : undefined;
  return quoted && `a quote in the name ${quoted.name}`;
}

/** TypeORM puts names into its catalog queries as they are. */
function breaksCatalogQueries(table: Table, { setting }: Survey): boolean {
  const columns = setting.database.engine === "postgres" ? table.columns : [];
  return (
    unusableName(table, setting) !== undefined ||
    /['"`\\]/.test(table.schema + table.name) ||
    columns.some(({ name, type }) => name.includes("'") || type.enum?.name.includes("'"))
  );
}

/**
 * TypeORM asks the mapping whether a usual size, such as 255, was declared, and finds the mapping by the bare
 * name of the table. From that of a namesake it would conclude that the column must be made anew.
 */
function isMistakenForNamesake(table: Table, columns: readonly ColumnMapping[], survey: Survey): boolean {
  const { engine, defaultSchema } = survey.setting.database;
  const hasUsualSize = ({ options }: ColumnMapping): boolean =>
    options.length === 255 || options.precision === 10 || options.precision === 18 || options.scale === 0;
  return (
    (engine === "mysql" || engine === "mssql") &&
    table.schema === defaultSchema &&
    survey.namesInOtherSchemas.has(table.name) &&
    columns.some(hasUsualSize)
  );
}

function mysqlObstacle({ indexes, foreignKeys }: Table): string | undefined {
  const uniqueNames = new Set(indexes.filter(({ unique }) => unique).map(({ name }) => name));
  const namesake = foreignKeys.find(({ name }) => uniqueNames.has(name));
  return namesake && `a foreign key and a unique index that are both called ${namesake.name}`;
}

/** On SQLite, TypeORM makes any change by rebuilding the table, so what it misreads in one part is lost for good. */
function sqliteObstacle(table: Table, columns: readonly ColumnMapping[], survey: Survey): string | undefined {
  if (table.strict) return "a STRICT table";
  const collated = table.columns.find(({ collation }) => collation);
  if (collated) return `the collation of ${collated.name}`;
  const targets = table.foreignKeys.map(({ columns: own, target }) =>
    [target.name, ...own.toSorted()].join("\0"),
  );
  if (new Set(targets).size < targets.length) return "a foreign key that is declared twice";
  const index = table.indexes.find((one) => !isExpressible(one, survey));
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
  survey: Survey,
): string | undefined {
  const { table } = root;
  if (table.kind === "foreign" || table.kind === "virtual") return `a ${table.kind} table`;
  if (root.keySource !== "primary-key") return "a key that is not the primary key";
  if (breaksCatalogQueries(table, survey)) return "a name with a dot, a quote or a backslash";
  if (isMistakenForNamesake(table, columns, survey)) return "a table whose name another schema has too";
  const computed = table.columns.find(({ generated }) => generated?.expression !== undefined);
  if (computed) return `the generated column ${computed.name}`;
  if (table.systemVersioned) return "system versioning";
  const mapped = new Set(columns.map(({ property }) => property.column.name));
  const leftOut = table.columns.find(({ name }) => !mapped.has(name));
  if (leftOut) return `the column ${leftOut.name}, which is left out`;
  if (table.foreignKeys.some(({ onDelete }) => !onDelete))
    return "foreign keys whose actions could not be read";
  if (survey.setting.database.engine === "mysql") return mysqlObstacle(table);
  return survey.setting.database.engine === "sqlite" ? sqliteObstacle(table, columns, survey) : undefined;
}

// What the migrations of TypeORM's own DataSource would do to a table that the mapping describes as well as it can.
import type { Database } from "../../catalog/catalog.js";
import type { Table } from "../../catalog/table.js";
import type { MappingContext } from "./context.js";
import type { ColumnMapping, EntityMapping } from "./mapping.js";
import type { SafeguardName } from "./safeguards.js";

/** Before TypeORM alters a column, it drops the foreign keys and the composite indexes that have it. */
function hasDependents({ property }: ColumnMapping, { indexes, foreignKeys }: Table): boolean {
  const { name } = property.column;
  return (
    property.joined === true ||
    foreignKeys.some(({ columns }) => columns.includes(name)) ||
    indexes.some(({ parts, includedColumns = [] }) => {
      const columns = [...parts.map(({ column }) => column), ...includedColumns];
      return columns.length > 1 && columns.includes(name);
    })
  );
}

/** TypeORM 0.3 puts the current time in place of any default that names it. */
function losesDefault({ property }: ColumnMapping, { orm }: MappingContext): boolean {
  const given = property.column.default;
  const sql = given && "sql" in given ? given.sql : "";
  return orm.legacy && /current_time|localtime/i.test(sql) && !/^\w+(\(\d\))?$/.test(sql);
}

/** TypeORM knows a key or constraint only in the spelling that it writes itself, which the catalog does not show. */
function sqliteRebuild(
  { foreignKeys, checks, indexes, withoutRowid }: Table,
  columns: readonly ColumnMapping[],
): string | undefined {
  const isNamedPair = indexes.some(({ constraint, name, parts }) => constraint && name && parts.length > 1);
  if (foreignKeys.length > 0) return "its foreign keys";
  if (withoutRowid) return "WITHOUT ROWID";
  if (checks.length > 0 || isNamedPair) return "its constraints";
  const misread = columns.find(({ property: { primary, column }, type, options }) => {
    const given = column.default;
    const isRespelled = given !== undefined && "sql" in given && /^\(|^"/.test(given.sql);
    return (
      column.identity ||
      (primary && column.nullable) ||
      options.type !== column.type.name ||
      type.type !== column.type.name ||
      isRespelled
    );
  });
  return misread && `the column ${misread.property.column.name}`;
}

function columnHarm(
  column: ColumnMapping,
  { kind, entity }: EntityMapping,
  context: MappingContext,
): string | undefined {
  const { name } = column.property.column;
  if (column.misreading) return `${name} (${column.misreading})`;
  if (context.retyped.has(column.property)) return `${name}, which has another type than its target`;
  if (kind === "subclass" && !column.options.nullable) return `${name}, a required column of a subclass`;
  const isHarmed =
    column.needsCorrection && (hasDependents(column, entity.table) || losesDefault(column, context));
  return isHarmed ? `the default of ${name}` : undefined;
}

/** What TypeORM misreads of a table so that it would drop, rebuild or weaken something, if anything. */
export function misreadPart(classes: readonly EntityMapping[], context: MappingContext): string | undefined {
  const [root] = classes;
  const { database, style } = context.orm;
  const harms = classes.flatMap((mapping) => mapping.columns.map((one) => columnHarm(one, mapping, context)));
  const columns = classes.flatMap((mapping) => mapping.columns);
  return (
    harms.find(Boolean) ??
    (root && database.engine === "sqlite" ? sqliteRebuild(root.entity.table, columns) : undefined) ??
    (style === "schema" && root?.comment !== undefined ? "its comment in the schema style" : undefined)
  );
}

/** The columns whose default TypeORM would set again, which changes nothing. */
export function repeatedDefaults(classes: readonly EntityMapping[]): string[] {
  return classes.flatMap(({ columns }) =>
    columns.filter((one) => one.needsCorrection).map((one) => one.property.column.name),
  );
}

/** The safeguards with which a data source reads such a table rightly. On SQLite, `sqliteValues` restores the types. */
export function migrationSafeguards({ engine }: Database): SafeguardName[] {
  return engine === "sqlite" ? ["keepToMapping", "recogniseSqliteTables", "sqliteValues"] : ["keepToMapping"];
}

import { laterColumns, type LaterColumn, type ServerRow } from "./rows.js";

// Plain joins on ids, with `sys` names in lower case for the sake of case-sensitive collations.
// https://learn.microsoft.com/sql/relational-databases/system-catalog-views/object-catalog-views-transact-sql

/** The version does not tell which columns there are: Azure SQL always says 12. */
const probes = Object.entries(laterColumns).map(
  ([alias, [view, column]]) => `COL_LENGTH('sys.${view}', '${column}') AS [${alias}]`,
);

export const serverQuery = `
  SELECT CAST(SERVERPROPERTY('ProductVersion') AS nvarchar(128)) AS [version], SCHEMA_NAME() AS [defaultSchema],
    CAST(DATABASEPROPERTYEX(DB_NAME(), 'Collation') AS nvarchar(128)) AS [collation], ${probes.join(", ")}`;

const isUserObject = "o.type IN ('U', 'V', 'ET') AND o.is_ms_shipped = 0";

/** `guest` (2), the two system schemas and those of the fixed roles count only if someone put a table there. */
export const schemasQuery = `
  SELECT s.schema_id AS [id], s.name AS [name] FROM sys.schemas AS s
  WHERE s.schema_id = 1 OR s.schema_id BETWEEN 5 AND 16383
    OR EXISTS (SELECT 1 FROM sys.objects AS o WHERE o.schema_id = s.schema_id AND ${isUserObject})`;

export const typesQuery = `
  SELECT t.user_type_id AS [id], s.name AS [schema], t.name AS [name],
    t.is_user_defined AS [isUserDefined], t.is_assembly_type AS [isAssembly]
  FROM sys.types AS t JOIN sys.schemas AS s ON s.schema_id = t.schema_id`;

export const commentsQuery = `
  SELECT p.major_id AS [table], p.minor_id AS [position], CAST(p.value AS nvarchar(max)) AS [text]
  FROM sys.extended_properties AS p WHERE p.class = 1 AND p.name = N'MS_Description'`;

export const triggersQuery = `
  SELECT t.parent_id AS [table], t.is_instead_of_trigger AS [isInsteadOf], e.type AS [event]
  FROM sys.triggers AS t LEFT JOIN sys.trigger_events AS e ON e.object_id = t.object_id
  WHERE t.parent_class = 1 AND t.is_disabled = 0`;

export interface QueryFilter {
  readonly server: ServerRow;
  readonly schemaIds: readonly number[];
}

function isInScope({ schemaIds }: QueryFilter): string {
  return `${isUserObject} AND o.schema_id IN (${schemaIds.join(", ") || "NULL"})`;
}

/** The later column, of the view whose alias is its first letter, or null on a server without it. */
function later({ server }: QueryFilter, name: LaterColumn): string {
  const [view, column] = laterColumns[name];
  return server[name] === null ? "CAST(NULL AS int)" : `${view.charAt(0)}.${column}`;
}

/** Leaves out history tables, what a ledger keeps of dropped objects, and the tables of Microsoft's tools. */
export function tablesQuery(filter: QueryFilter): string {
  const leftOut = (["temporal", "ledger", "droppedTable", "droppedView"] as const)
    .filter((name) => filter.server[name] !== null)
    .map((name) => `AND COALESCE(${later(filter, name)}, 0) <> 1`);
  return `
    SELECT o.object_id AS [id], s.name AS [schema], o.name AS [name], o.type AS [type],
      ${later(filter, "temporal")} AS [temporalType], ${later(filter, "external")} AS [isExternal]
    FROM sys.objects AS o JOIN sys.schemas AS s ON s.schema_id = o.schema_id
      LEFT JOIN sys.tables AS t ON t.object_id = o.object_id
      LEFT JOIN sys.views AS v ON v.object_id = o.object_id
    WHERE ${isInScope(filter)} ${leftOut.join(" ")}
      AND NOT EXISTS (SELECT 1 FROM sys.extended_properties AS p
        WHERE p.class = 1 AND p.major_id = o.object_id AND p.minor_id = 0
          AND p.name = N'microsoft_database_tools_support')`;
}

export function columnsQuery(filter: QueryFilter): string {
  return `
    SELECT c.object_id AS [table], c.column_id AS [position], c.name AS [name],
      c.system_type_id AS [systemType], c.user_type_id AS [userType], c.max_length AS [maxLength],
      c.[precision] AS [precision], c.scale AS [scale], ${later(filter, "vector")} AS [vectorDimensions],
      c.collation_name AS [collation], c.is_nullable AS [isNullable], c.is_identity AS [isIdentity],
      c.is_computed AS [isComputed], e.is_persisted AS [isPersisted], e.definition AS [expression],
      c.default_object_id AS [defaultId], d.object_id AS [defaultConstraint], d.definition AS [default],
      ${later(filter, "generatedAlways")} AS [generatedAlways], ${later(filter, "hidden")} AS [isHidden],
      ${later(filter, "droppedColumn")} AS [isDropped], ${later(filter, "graph")} AS [graphType]
    FROM sys.objects AS o JOIN sys.columns AS c ON c.object_id = o.object_id
      LEFT JOIN sys.computed_columns AS e ON e.object_id = c.object_id AND e.column_id = c.column_id
      LEFT JOIN sys.default_constraints AS d ON d.object_id = c.default_object_id
    WHERE ${isInScope(filter)}`;
}

/** Index 0 is the heap. */
export function indexPartsQuery(filter: QueryFilter): string {
  return `
    SELECT i.object_id AS [table], i.index_id AS [index], i.name AS [name], i.type AS [type],
      i.is_unique AS [isUnique], i.is_primary_key AS [isPrimaryKey], i.is_unique_constraint AS [isConstraint],
      i.is_disabled AS [isDisabled], i.has_filter AS [hasFilter], i.filter_definition AS [filter],
      p.index_column_id AS [position], p.column_id AS [column], p.key_ordinal AS [keyOrdinal],
      p.is_descending_key AS [isDescending], p.is_included_column AS [isIncluded]
    FROM sys.objects AS o JOIN sys.indexes AS i ON i.object_id = o.object_id
      JOIN sys.index_columns AS p ON p.object_id = i.object_id AND p.index_id = i.index_id
    WHERE ${isInScope(filter)} AND i.index_id > 0 AND i.is_hypothetical = 0`;
}

/** `INFORMATION_SCHEMA` would lose the keys that point at a unique index. */
export function foreignKeyPartsQuery(filter: QueryFilter): string {
  return `
    SELECT k.parent_object_id AS [table], k.object_id AS [id], k.name AS [name],
      p.constraint_column_id AS [position], p.parent_column_id AS [column],
      s.name AS [targetSchema], r.name AS [target], c.name AS [targetColumn],
      k.delete_referential_action AS [onDelete], k.update_referential_action AS [onUpdate],
      k.is_disabled AS [isDisabled], k.is_not_trusted AS [isNotTrusted]
    FROM sys.objects AS o JOIN sys.foreign_keys AS k ON k.parent_object_id = o.object_id
      JOIN sys.foreign_key_columns AS p ON p.constraint_object_id = k.object_id
      LEFT JOIN sys.objects AS r ON r.object_id = k.referenced_object_id
      LEFT JOIN sys.schemas AS s ON s.schema_id = r.schema_id
      LEFT JOIN sys.columns AS c ON c.object_id = p.referenced_object_id AND c.column_id = p.referenced_column_id
    WHERE ${isInScope(filter)}`;
}

export function checksQuery(filter: QueryFilter): string {
  return `
    SELECT k.parent_object_id AS [table], k.name AS [name], k.definition AS [definition],
      k.is_disabled AS [isDisabled], k.is_not_trusted AS [isNotTrusted]
    FROM sys.objects AS o JOIN sys.check_constraints AS k ON k.parent_object_id = o.object_id
    WHERE ${isInScope(filter)}`;
}

import type { QualifiedName } from "../../catalog/table.js";
import type { Server } from "./server.js";

// Joins between information_schema views take minutes on a large server, so each is read alone, by schema.
// Every column has an alias, because MySQL 8 would return its label in upper case.

export const serverQuery = "SELECT VERSION() AS `version`, DATABASE() AS `database`";

/** With `ANSI_QUOTES` or `ORACLE`, MariaDB prints names and types otherwise than an application sees them. */
export const settingsQuery =
  "SET SESSION sql_mode = '', sql_quote_show_create = 1, sql_select_limit = DEFAULT";

export const schemasQuery = "SELECT SCHEMA_NAME AS `name` FROM information_schema.SCHEMATA";

/** A query that takes the schemas as its parameters. */
export type SchemaQuery = (schemaCount: number) => string;

function select(view: string, schemaColumn: string, fields: Readonly<Record<string, string>>): SchemaQuery {
  const list = Object.entries({ schema: schemaColumn, ...fields }).map(
    ([alias, source]) => `${source} AS \`${alias}\``,
  );
  return (schemaCount) => {
    const schemas = Array.from({ length: schemaCount }, () => "?").join(", ");
    return `SELECT ${list.join(", ")} FROM information_schema.${view} WHERE ${schemaColumn} IN (${schemas})`;
  };
}

export const tablesQuery = select("TABLES", "TABLE_SCHEMA", {
  table: "TABLE_NAME",
  type: "TABLE_TYPE",
  engine: "ENGINE",
  collation: "TABLE_COLLATION",
  comment: "TABLE_COMMENT",
});

export function columnsQuery(server: Server): SchemaQuery {
  return select("COLUMNS", "TABLE_SCHEMA", {
    table: "TABLE_NAME",
    position: "ORDINAL_POSITION",
    name: "COLUMN_NAME",
    dataType: "DATA_TYPE",
    columnType: "COLUMN_TYPE",
    srid: server.hasReferenceSystems ? "SRS_ID" : "NULL",
    nullable: "IS_NULLABLE",
    default: "COLUMN_DEFAULT",
    extra: "EXTRA",
    expression: server.hasGeneratedColumns ? "GENERATION_EXPRESSION" : "NULL",
    collation: "COLLATION_NAME",
    comment: "COLUMN_COMMENT",
  });
}

/** Keys come from here: `COLUMN_KEY` can say PRI of a unique index, and MariaDB may hide `TABLE_CONSTRAINTS`. */
export function indexPartsQuery(server: Server): SchemaQuery {
  const isInvisible = server.product === "MariaDB" ? "IGNORED = 'YES'" : "IS_VISIBLE = 'NO'";
  return select("STATISTICS", "TABLE_SCHEMA", {
    table: "TABLE_NAME",
    name: "INDEX_NAME",
    position: "SEQ_IN_INDEX",
    nonUnique: "NON_UNIQUE",
    column: "COLUMN_NAME",
    expression: server.hasIndexExpressions ? "EXPRESSION" : "NULL",
    direction: "COLLATION",
    prefixLength: "SUB_PART",
    method: "INDEX_TYPE",
    invisible: server.hasInvisibleIndexes ? isInvisible : "0",
  });
}

const keyPartsQuery = select("KEY_COLUMN_USAGE", "TABLE_SCHEMA", {
  table: "TABLE_NAME",
  name: "CONSTRAINT_NAME",
  position: "ORDINAL_POSITION",
  column: "COLUMN_NAME",
  targetSchema: "REFERENCED_TABLE_SCHEMA",
  target: "REFERENCED_TABLE_NAME",
  targetColumn: "REFERENCED_COLUMN_NAME",
});

export const foreignKeyPartsQuery: SchemaQuery = (schemaCount) =>
  `${keyPartsQuery(schemaCount)} AND REFERENCED_TABLE_NAME IS NOT NULL`;

export const actionsQuery = select("REFERENTIAL_CONSTRAINTS", "CONSTRAINT_SCHEMA", {
  table: "TABLE_NAME",
  name: "CONSTRAINT_NAME",
  onDelete: "DELETE_RULE",
  onUpdate: "UPDATE_RULE",
});

export const mariaDbChecksQuery = select("CHECK_CONSTRAINTS", "CONSTRAINT_SCHEMA", {
  table: "TABLE_NAME",
  name: "CONSTRAINT_NAME",
  clause: "CHECK_CLAUSE",
  enforced: "'YES'",
});

/** MySQL's view of checks does not name the table, but there a check's name is unique in its schema. */
export const checkClausesQuery = select("CHECK_CONSTRAINTS", "CONSTRAINT_SCHEMA", {
  name: "CONSTRAINT_NAME",
  clause: "CHECK_CLAUSE",
});

const constraintsQuery = select("TABLE_CONSTRAINTS", "TABLE_SCHEMA", {
  table: "TABLE_NAME",
  name: "CONSTRAINT_NAME",
  enforced: "ENFORCED",
});

export const checkOwnersQuery: SchemaQuery = (schemaCount) =>
  `${constraintsQuery(schemaCount)} AND CONSTRAINT_TYPE = 'CHECK'`;

export const triggersQuery = select("TRIGGERS", "EVENT_OBJECT_SCHEMA", {
  table: "EVENT_OBJECT_TABLE",
  timing: "ACTION_TIMING",
  event: "EVENT_MANIPULATION",
});

/** The catalog writes the login `ann@%` as `'ann'@'%'`. */
const isOwnGrant = `REPLACE(GRANTEE, '''', '') = CURRENT_USER()`;

function grantsQuery(view: string): SchemaQuery {
  const query = select(view, "TABLE_SCHEMA", { table: "TABLE_NAME" });
  return (schemaCount) => `${query(schemaCount)} AND PRIVILEGE_TYPE = 'SELECT' AND ${isOwnGrant}`;
}

export const tableGrantsQuery = grantsQuery("TABLE_PRIVILEGES");

export const columnGrantsQuery = grantsQuery("COLUMN_PRIVILEGES");

function privilegesQuery(view: string, schemas: string): string {
  return `SELECT ${schemas} AS \`schemas\`, PRIVILEGE_TYPE AS \`privilege\`
    FROM information_schema.${view} WHERE ${isOwnGrant}`;
}

export const ownPrivilegesQuery = [
  privilegesQuery("SCHEMA_PRIVILEGES", "TABLE_SCHEMA"),
  privilegesQuery("TABLE_PRIVILEGES", "TABLE_SCHEMA"),
  privilegesQuery("USER_PRIVILEGES", "'%'"),
].join(" UNION ");

interface DefaultOf {
  readonly table: QualifiedName;
  readonly column: string;
  readonly isText: boolean;
}

export const quoted = (name: string): string => `\`${name.replaceAll("`", "``")}\``;

/**
 * One row, with each column's default in hexadecimal under its position in the list. `DEFAULT()` needs a row, so an
 * outer join makes one without reading the table, and the derived table keeps the column's default.
 */
export function storedDefaultsQuery(columns: readonly DefaultOf[]): string {
  const fields = columns.map(({ table, column, isText }, position) => {
    const row = `SELECT t.${quoted(column)} AS c
      FROM (SELECT 1) AS one LEFT JOIN ${quoted(table.schema)}.${quoted(table.name)} AS t ON FALSE LIMIT 1`;
    const value = isText ? "CONVERT(DEFAULT(c) USING utf8mb4)" : "DEFAULT(c)";
    return `(SELECT HEX(${value}) FROM (${row}) AS d) AS \`${position}\``;
  });
  return `SELECT ${fields.join(", ")}`;
}

// Pragmas as tables, so that one query serves every table. https://www.sqlite.org/pragma.html#pragfunc

export const versionQuery = "SELECT sqlite_version() AS version";

export const schemaVersionQuery = "SELECT schema_version AS changes FROM pragma_schema_version";

/** Not `LIKE 'sqlite_%'`, whose underscore would match any character. */
const isUserObject = "lower(substr(name, 1, 7)) <> 'sqlite_'";

export const statementsQuery = `
  SELECT name, type, coalesce(rootpage, 0) AS "rootPage", sql FROM main.sqlite_schema
  WHERE type <> 'trigger' AND ${isUserObject}`;

/** Ask for the columns of views first: otherwise this scans all tables again for each view. */
export const tablesQuery = `
  SELECT name, type AS kind, wr AS "withoutRowid", strict FROM pragma_table_list
  WHERE schema = 'main' AND type <> 'shadow' AND ${isUserObject}`;

/** The parameter is a JSON array of table names. */
const chosenTables = "json_each(?) AS chosen";

/** `table_info` would leave out generated columns. The hidden ones of a virtual table are its arguments. */
export const columnsQuery = `
  SELECT chosen.value AS "table", c.cid AS position, c.name, c.type, c."notnull" AS "notNull",
    c.dflt_value AS "default", c.pk AS "keyPosition", c.hidden
  FROM ${chosenTables}, pragma_table_xinfo(chosen.value, 'main') AS c
  WHERE c.hidden <> 1`;

export const indexPartsQuery = `
  SELECT chosen.value AS "table", i.name AS "index", i."unique" AS "isUnique", i.partial AS "isPartial", i.origin,
    p.seqno AS position, p.name AS "column", p."desc" AS descending, p.coll AS collation
  FROM ${chosenTables}, pragma_index_list(chosen.value, 'main') AS i, pragma_index_xinfo(i.name, 'main') AS p
  WHERE p."key"`;

export const foreignKeyPartsQuery = `
  SELECT chosen.value AS "table", k.id, k.seq AS position, k."from" AS "column", k."table" AS target,
    k."to" AS "targetColumn", k.on_delete AS "onDelete", k.on_update AS "onUpdate"
  FROM ${chosenTables}, pragma_foreign_key_list(chosen.value, 'main') AS k`;

export const triggersQuery = `SELECT tbl_name AS "table", sql FROM main.sqlite_schema WHERE type = 'trigger'`;

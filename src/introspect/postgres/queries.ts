// pg_catalog, because information_schema hides constraints from a role that may only select.
// https://www.postgresql.org/docs/current/catalogs.html

export const serverQuery = `
  SELECT current_setting('server_version_num')::int AS "versionNumber",
    coalesce(current_schema(), 'public') AS "defaultSchema"`;

/**
 * For the transaction only. The first four decide how expressions are printed; compiling a catalog query takes
 * longer than running it. A setting that the server lacks is left out.
 */
export const settingsQuery = `
  SELECT set_config(name, wanted.value, true)
  FROM (VALUES ('search_path', quote_ident($1)), ('standard_conforming_strings', 'on'),
    ('quote_all_identifiers', 'off'), ('DateStyle', 'ISO'), ('jit', 'off')) AS wanted (name, value)
  WHERE current_setting(name, true) IS NOT NULL`;

function notOfAnExtension(catalog: string, id: string): string {
  return `NOT EXISTS (SELECT FROM pg_depend
    WHERE classid = '${catalog}'::regclass AND objid = ${id} AND deptype = 'e')`;
}

export const schemasQuery = `
  SELECT nspname AS name FROM pg_namespace n
  WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' AND ${notOfAnExtension("pg_namespace", "n.oid")}`;

export const tablesQuery = `
  SELECT c.oid AS id, n.nspname AS schema, c.relname AS name, c.relkind AS kind,
    c.oid IN (SELECT inhrelid FROM pg_inherits) AS inherits
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE n.nspname = ANY ($1) AND c.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT c.relispartition
    AND ${notOfAnExtension("pg_class", "c.oid")}`;

/** The tables that have a name in `$2`, and are not in `$1`. Temporary ones come and go. */
export const namesakesQuery = `
  SELECT n.nspname AS schema, c.relname AS name
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'f') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
    AND c.oid NOT IN (SELECT unnest($1::oid[])) AND c.relname IN (SELECT unnest($2::name[]))`;

/** The planner knows the length of an array, while its statistics of a freshly loaded catalog mislead it. */
const chosenTables = "unnest($1::oid[]) AS chosen (id)";

export function columnsQuery(version: number): string {
  const generated = version >= 12 ? "a.attgenerated" : "''::text";
  const nondeterministic =
    version >= 12
      ? "a.attcollation = ANY (ARRAY(SELECT oid FROM pg_collation WHERE NOT collisdeterministic))"
      : "false";
  // A default names no column, so it can be printed without opening and locking its table.
  return `
    SELECT a.attrelid AS table, a.attnum AS position, a.attname AS name, a.atttypid AS type,
      format_type(a.atttypid, a.atttypmod) AS "rawType", a.attndims AS dimensions, a.attnotnull AS "notNull",
      a.attidentity AS identity, ${generated} AS generated,
      CASE WHEN a.atthasdef THEN (
        SELECT pg_get_expr(adbin, CASE WHEN ${generated} = '' THEN 0 ELSE adrelid END)
        FROM pg_attrdef WHERE adrelid = a.attrelid AND adnum = a.attnum) END AS expression,
      CASE WHEN a.attcollation <> t.typcollation THEN (
        SELECT collname FROM pg_collation WHERE oid = a.attcollation) END AS collation,
      ${nondeterministic} AS "isNondeterministic"
    FROM ${chosenTables} JOIN pg_attribute a ON a.attrelid = chosen.id JOIN pg_type t ON t.oid = a.atttypid
    WHERE a.attnum > 0 AND NOT a.attisdropped`;
}

export const commentsQuery = `
  SELECT objoid AS table, objsubid AS position, description AS text
  FROM pg_description WHERE classoid = 'pg_class'::regclass`;

export const sequencesQuery = `
  SELECT refobjid AS table, refobjsubid AS position, objid::regclass::text AS name,
    seqstart::text AS start, seqincrement::text AS increment
  FROM pg_sequence JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = seqrelid
  WHERE (deptype = 'a' OR deptype = 'i' AND (seqstart, seqincrement) <> (1, 1)) AND refclassid = 'pg_class'::regclass`;

// `point` and `int2vector` have an element type too, but are stored plainly and are no arrays.
const innerType = `CASE WHEN t.typtype = 'd' THEN t.typbasetype
  WHEN t.typelem <> 0 AND t.typstorage <> 'p' THEN t.typelem END`;

/** The types in `$1`, the enums of the schemas in `$2`, and every type that those are made of. */
export const typesQuery = `
  WITH RECURSIVE needed (id) AS (
    SELECT unnest($1::oid[])
    UNION SELECT t.oid FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace
      WHERE t.typtype = 'e' AND n.nspname = ANY ($2) AND ${notOfAnExtension("pg_type", "t.oid")}
    UNION SELECT (SELECT ${innerType} FROM pg_type t WHERE t.oid = needed.id) FROM needed)
  SELECT t.oid AS id, n.nspname AS schema, t.typname AS name, t.typtype AS kind,
    format_type(t.oid, NULL) AS formatted, ${innerType} AS inner,
    CASE WHEN t.typtype = 'd' THEN format_type(t.typbasetype, t.typtypmod) END AS "rawInner",
    t.typndims AS dimensions, t.typnotnull AS "notNull",
    coalesce(t.typdefault !~ '^NULL(::|$)', false) AS "hasDefault",
    CASE WHEN t.typtype = 'e' THEN ARRAY(
      SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) END AS labels,
    CASE WHEN t.typtype = 'e' THEN obj_description(t.oid, 'pg_type') END AS comment
  FROM needed JOIN pg_type t ON t.oid = needed.id JOIN pg_namespace n ON n.oid = t.typnamespace`;

/** Printing an index is slow, so it is done only for an expression, null order, operator class or collation. */
export function indexesQuery(version: number): string {
  return `
    SELECT i.indexrelid AS id, i.indrelid AS table, c.relname AS name, m.amname AS method,
      i.indkey AS columns, i.indoption AS options, ${version >= 11 ? "i.indnkeyatts" : "i.indnatts"} AS "keyCount",
      i.indisunique AS "isUnique", i.indisvalid AS "isValid",
      ${version >= 15 ? "i.indnullsnotdistinct" : "false"} AS "nullsNotDistinct",
      (SELECT string_agg(format('%I = %L', option_name, option_value), ', ')
        FROM pg_options_to_table(c.reloptions)) AS parameters,
      pg_get_expr(i.indpred, i.indrelid) AS filter,
      CASE WHEN i.indexprs IS NOT NULL OR NOT i.indoption::int2[] <@ '{0,3}'
        OR i.indclass::oid[] && ARRAY(SELECT oid FROM pg_opclass WHERE NOT opcdefault)
        OR NOT i.indcollation::oid[] <@ '{0,100}' OR m.amname <> 'btree'
        THEN pg_get_indexdef(i.indexrelid) END AS definition
    FROM ${chosenTables} JOIN pg_index i ON i.indrelid = chosen.id
      JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am m ON m.oid = c.relam
    WHERE i.indislive`;
}

/** A foreign key is cloned for each partition on either side of it. */
function isNotCloned(version: number): string {
  return version >= 11 ? "k.conparentid = 0" : "true";
}

export function constraintsQuery(version: number): string {
  return `
    SELECT k.conrelid AS table, k.conname AS name, k.contype AS kind, k.conindid AS index, k.conkey AS columns,
      k.condeferrable AS "isDeferrable", k.condeferred AS "isDeferred", k.convalidated AS "isValidated",
      ${version >= 18 ? "k.conperiod" : "false"} AS "hasPeriod", k.connoinherit AS "noInherit",
      CASE k.contype WHEN 'c' THEN pg_get_expr(k.conbin, k.conrelid)
        WHEN 'x' THEN pg_get_constraintdef(k.oid) END AS definition,
      n.nspname AS "targetSchema", target.relname AS "targetName",
      CASE WHEN k.contype = 'f' THEN ARRAY(
        SELECT (SELECT attname::text FROM pg_attribute WHERE attrelid = k.confrelid AND attnum = part.number)
        FROM unnest(k.confkey) WITH ORDINALITY AS part (number, position) ORDER BY part.position)
      END AS "targetColumns",
      k.confdeltype AS "onDelete", k.confupdtype AS "onUpdate",
      k.confmatchtype = 'f' AS "matchesFully",
      ${version >= 15 ? "k.confdelsetcols IS NOT NULL" : "false"} AS "setsSomeColumns"
    FROM ${chosenTables} JOIN pg_constraint k ON k.conrelid = chosen.id
      LEFT JOIN pg_class target ON target.oid = k.confrelid
      LEFT JOIN pg_namespace n ON n.oid = target.relnamespace
    WHERE k.contype IN ('p', 'u', 'f', 'c', 'x') AND ${isNotCloned(version)}`;
}

/** The foreign keys that partitions of the chosen tables, at any depth, declare for themselves. */
export function partitionKeysQuery(version: number): string {
  return `
    WITH RECURSIVE family (root, member) AS (
      SELECT inhparent, inhrelid FROM ${chosenTables} JOIN pg_inherits ON inhparent = chosen.id
      UNION ALL SELECT root, inhrelid FROM family JOIN pg_inherits ON inhparent = member)
    SELECT root AS table, pg_get_constraintdef(k.oid) AS definition
    FROM family JOIN pg_constraint k ON k.conrelid = member
    WHERE k.contype = 'f' AND ${isNotCloned(version)}`;
}

/** In the other two states, a trigger or a rule is disabled or fires only on a replica. */
const firing = "('O', 'A')";

/**
 * Triggers, less those that enforce keys. One on a partition counts for the partitioned table.
 * In `tgtype`, 1 is for each row, 2 before, 4 insert, 16 update and 64 instead.
 */
export const triggersQuery = `
  WITH RECURSIVE family (root, member) AS (
    SELECT id, id FROM ${chosenTables}
    UNION ALL SELECT root, inhrelid FROM family JOIN pg_inherits ON inhparent = member
      JOIN pg_class c ON c.oid = inhrelid AND c.relispartition)
  SELECT DISTINCT root AS table, t.tgtype & 5 = 5 AND t.tgtype & 66 <> 0 AS "isBeforeInsert",
    t.tgtype & 16 <> 0 AS "isOnUpdate",
    CASE WHEN l.lanname = 'plpgsql' AND t.tgtype & 7 = 7 THEN p.prosrc END AS source,
    member IN (SELECT inhparent FROM pg_inherits JOIN pg_class c ON c.oid = inhrelid
      WHERE NOT c.relispartition) AS "isInherited"
  FROM family JOIN pg_trigger t ON t.tgrelid = member
    JOIN pg_proc p ON p.oid = t.tgfoid JOIN pg_language l ON l.oid = p.prolang
  WHERE t.tgconstrindid = 0 AND t.tgenabled IN ${firing}`;

/** Event 2 is an update, and 3 an insert. */
export const rulesQuery = `
  SELECT ev_class AS table, ev_type = '3' AND is_instead AS "replacesInsert", ev_type = '2' AS "isOnUpdate"
  FROM pg_rewrite WHERE ev_type IN ('2', '3') AND ev_enabled IN ${firing}`;

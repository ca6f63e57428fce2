import type { TestDatabase } from "../support/databases.js";

// The engines' own descriptions, so that what Tablewright's catalog leaves out is compared too.

const isOwnTable = (name: string) =>
  /\b(mikro_orm_migrations|migrations|typeorm_metadata|sqlite_sequence)/.test(name);

const ofUser = (column: string) => `${column}::regnamespace::text !~ '^(pg_|information_schema)'`;

/** An object that was dropped and made anew has another `oid`. */
const postgresObjects = `
  WITH relation AS (SELECT oid AS id, oid::regclass::text AS owner, * FROM pg_class WHERE ${ofUser("relnamespace")})
  SELECT nspname::text AS owner, 'schema' AS text FROM pg_namespace WHERE ${ofUser("oid")}
  UNION ALL SELECT owner, concat_ws(' ', id, relkind, reloptions, relrowsecurity, relpersistence, obj_description(id),
    pg_get_viewdef(id)) FROM relation WHERE relkind <> 'i'
  UNION ALL SELECT owner, concat_ws(' ', attnum, attname, format_type(atttypid, atttypmod), attnotnull, attidentity,
    attcollation, pg_get_expr(adbin, id), col_description(id, attnum))
    FROM relation JOIN pg_attribute ON attrelid = id AND attnum > 0 AND relkind <> 'i'
    LEFT JOIN pg_attrdef ON (adrelid, adnum) = (id, attnum)
  UNION ALL SELECT owner, concat_ws(' ', k.oid, conname, pg_get_constraintdef(k.oid))
    FROM relation JOIN pg_constraint k ON conrelid = id
  UNION ALL SELECT owner, indexrelid || pg_get_indexdef(indexrelid) FROM relation JOIN pg_index ON indrelid = id
  UNION ALL SELECT owner, pg_get_triggerdef(t.oid) FROM relation JOIN pg_trigger t ON tgrelid = id AND NOT tgisinternal
  UNION ALL SELECT owner, polname::text FROM relation JOIN pg_policy ON polrelid = id
  UNION ALL SELECT oid::regprocedure::text, prosrc FROM pg_proc WHERE ${ofUser("pronamespace")}
  UNION ALL SELECT enumtypid::regtype::text, enumlabel::text FROM pg_enum`;

async function describe({ dialect, query }: TestDatabase) {
  const lines = async (sql: string) => (await query(sql)).map((row) => Object.values(row).join(": "));
  if (dialect === "sqlite") {
    return {
      objects: await lines("SELECT tbl_name, rootpage, sql FROM sqlite_master"),
      tables: await lines("SELECT name FROM sqlite_master WHERE type = 'table'"),
    };
  }
  if (dialect === "postgres") {
    const tables = `SELECT oid::regclass::text FROM pg_class WHERE relkind = 'r' AND ${ofUser("relnamespace")}`;
    return { objects: await lines(postgresObjects), tables: await lines(tables) };
  }
  const tables = await lines(
    "SELECT table_name FROM information_schema.tables WHERE table_schema = database()",
  );
  const objects = await lines(`
    SELECT trigger_name, action_statement FROM information_schema.triggers WHERE trigger_schema = database()
    UNION ALL SELECT routine_name, routine_definition FROM information_schema.routines WHERE routine_schema = database()`);
  for (const table of tables) objects.push(...(await lines(`SHOW CREATE TABLE ${table}`)));
  return { objects, tables };
}

/** Every object and row of the database as a line, but for the tables in which an ORM records its migrations. */
export async function stateOf(database: TestDatabase) {
  const { objects, tables } = await describe(database);
  const lines = [...objects];
  for (const table of tables) {
    const rows = await database.query(`SELECT * FROM ${table}`);
    lines.push(...rows.map((row) => `${table}: ${JSON.stringify(row)}`));
  }
  return lines.filter((line) => !isOwnTable(line.split(":")[0]!)).sort();
}

import type { Catalog } from "../../catalog/catalog.js";
import type { Table } from "../../catalog/table.js";

function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

function columnNames({ columns }: Table): string[] {
  return columns.map(({ name }) => name.toLowerCase());
}

function hasColumns(table: Table, names: string): boolean {
  const present = columnNames(table);
  return wordsOf(names).every((name) => present.includes(name));
}

/** Names that only a migration tool would choose, in lower case. */
const toolNames = new Set(
  wordsOf(`
  typeorm_metadata typeorm_migrations mikro_orm_migrations sequelizemeta sequelizedata knex_migrations
  knex_migrations_lock _prisma_migrations __drizzle_migrations kysely_migration kysely_migration_lock pgmigrations
  adonis_schema adonis_schema_versions d1_migrations strapi_migrations strapi_migrations_internal directus_migrations
  payload_migrations ar_internal_metadata django_migrations south_migrationhistory alembic_version _yoyo_migration
  _yoyo_log _yoyo_version yoyo_lock aerich flyway_schema_history databasechangelog databasechangeloglock
  databasechangeloghistory play_evolutions __efmigrationshistory __efmigrationslock __migrationhistory __refactorlog
  doctrine_migration_versions phinxlog goose_db_version gorp_migrations bun_migrations bun_migration_locks
  atlas_schema_revisions _sqlx_migrations __diesel_schema_migrations seaql_migrations refinery_schema_history`),
);

/** Names that an application could use too, such as `migrations`, `schema_migrations` and `changelog`. */
const commonName =
  /^_*((schema|data|db|orm)_?)?(migrations?|migrate)(_?(table|history|lock|versions?))?$|^(schema_?(versions?|info)|versioninfo|changelog)$/;

/** All the columns of a tool's table, in any order. */
const toolColumns = [
  "id timestamp name", // TypeORM
  "id name executed_at", // MikroORM
  "name", // Umzug
  "id name batch migration_time", // Knex
  "index is_locked",
  "id hash created_at", // Drizzle
  "name timestamp", // Kysely
  "id name run_on", // db-migrate, node-pg-migrate
  "id name hash executed_at", // postgres-migrations
  "version name md5 run_at", // Postgrator
  "version", // Rails, dbmate
  "version finished_at",
  "version dirty", // golang-migrate
  "version inserted_at", // Ecto
  "filename", // Sequel
  "id migration batch", // Laravel
  "version apply_time", // Yii
  "version executed_at", // Doctrine
  "version executed_at execution_time",
  "repository_id repository_path version", // SQLAlchemy Migrate
  "id applied_at description", // MyBatis
  "id scriptname applied", // DbUp
  "schemaversionsid scriptname applied",
  "version appliedon description", // FluentMigrator
];

/** Columns that give a tool away under any name, since projects often choose their own. */
const telltaleColumns = [
  "installed_rank script checksum installed_by", // Flyway
  "author filename dateexecuted orderexecuted md5sum", // Liquibase
  "locked lockgranted lockedby",
  "migrationid productversion", // Entity Framework
  "migration_id product_version",
];

/** Whether a migration tool keeps its own records in the table. */
export function isBookkeeping(table: Table): boolean {
  if (table.kind !== "table") return false;
  const name = table.name.toLowerCase();
  if (toolNames.has(name) || telltaleColumns.some((names) => hasColumns(table, names))) return true;
  const isAll = (names: string): boolean =>
    wordsOf(names).length === table.columns.length && hasColumns(table, names);
  return commonName.test(name) && toolColumns.some(isAll);
}

interface PlatformSchema {
  readonly platform: string;
  readonly name: RegExp;
  /** For a name that an application could use too: a table that the schema must have, and some of its columns. */
  readonly marker?: readonly [table: string, columns: string];
}

const platformSchemas: readonly PlatformSchema[] = [
  { platform: "Supabase", name: /^auth$/, marker: ["users", "instance_id aud raw_user_meta_data"] },
  { platform: "Supabase", name: /^storage$/, marker: ["objects", "bucket_id owner last_accessed_at"] },
  { platform: "Supabase", name: /^realtime$/, marker: ["subscription", "entity filters claims"] },
  { platform: "Supabase", name: /^_realtime$/, marker: ["tenants", "external_id jwt_secret"] },
  { platform: "Supabase", name: /^vault$/, marker: ["secrets", "secret key_id nonce"] },
  { platform: "Supabase", name: /^net$/, marker: ["http_request_queue", "method url"] },
  { platform: "Supabase", name: /^(supabase_(functions|migrations)|pgsodium(_masks)?)$/ },
  { platform: "Nhost", name: /^auth$/, marker: ["users", "otp_hash default_role ticket_expires_at"] },
  { platform: "Nhost", name: /^storage$/, marker: ["files", "bucket_id is_uploaded uploaded_by_user_id"] },
  { platform: "Neon", name: /^neon_auth$/ },
  { platform: "Hasura", name: /^hdb_(catalog|views|pro_catalog)$/ },
  { platform: "CockroachDB", name: /^crdb_internal$/ },
  { platform: "TimescaleDB", name: /^(_timescaledb_\w+|timescaledb_(information|experimental))$/ },
  { platform: "pg_cron", name: /^cron$/, marker: ["job", "jobid nodename nodeport"] },
  { platform: "pg-boss", name: /^pgboss$/ },
  { platform: "Graphile", name: /^graphile_(worker|migrate)$/ },
  { platform: "Sqitch", name: /^sqitch$/ },
  { platform: "Hangfire", name: /^hangfire$/i, marker: ["job", "invocationdata statename"] },
  { platform: "SQL Server", name: /^cdc$/, marker: ["change_tables", "capture_instance"] },
];

/** Whether the schema is worth reading to find out if a platform owns it. */
export function mayBePlatformSchema(schema: string): boolean {
  return platformSchemas.some(({ name }) => name.test(schema));
}

/** By schema, the platform that owns it. The schema that the user connects to is always theirs. */
export function platformsOf({ tables, defaultSchema }: Catalog): Map<string, string> {
  const platforms = new Map<string, string>();
  for (const table of tables) {
    if (table.schema === defaultSchema) continue;
    const found = platformSchemas.find(
      ({ name, marker }) =>
        name.test(table.schema) &&
        (!marker || (table.name.toLowerCase() === marker[0] && hasColumns(table, marker[1]))),
    );
    if (found) platforms.set(table.schema, found.platform);
  }
  return platforms;
}

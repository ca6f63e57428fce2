import type { Column } from "../../src/catalog/column.js";
import type { Table } from "../../src/catalog/table.js";
import type { Model } from "../../src/model/model.js";
import { sqliteKind } from "../../src/targets/shared/driver-values.js";
import type { TestDatabase } from "../support/databases.js";
import type { Session } from "./session.js";
import { inSavepoint, sqlFor } from "./sql.js";

/** Triggers would change the rows that are written to be read back. PostgreSQL's are turned off instead. */
export async function dropTriggers(database: TestDatabase) {
  const queries = {
    postgres: undefined,
    mysql: "SELECT trigger_name AS name FROM information_schema.triggers WHERE trigger_schema = DATABASE()",
    sqlite: "SELECT name FROM sqlite_master WHERE type = 'trigger'",
  };
  const query = queries[database.dialect];
  for (const { name } of query ? await database.query(query) : [])
    await database.exec(`DROP TRIGGER ${name}`);
}

const withoutConstraints = {
  postgres: ["SET session_replication_role = replica"],
  mysql: ["SET foreign_key_checks = 0"],
  sqlite: ["PRAGMA foreign_keys = OFF", "PRAGMA ignore_check_constraints = ON"],
  mssql: [],
};

const samples: [RegExp, string][] = [
  [/^(timestamp|date)(?!.*range)/, "2001-02-03"],
  [/^time/, "04:05:06"],
  [/^uuid$/, "00000000-0000-4000-8000-000000000001"],
  [/^json/, "{}"],
  [/^xml$/, "<a/>"],
  [/^(inet|cidr)/, "127.0.0.1"],
  [/range$/, "empty"],
];

/** Every number is 1 and every text "1", so that each foreign key finds its row. */
function sampleOf({ type }: Column, labels: readonly string[] | undefined, engine: string) {
  if (type.dimensions) return "{}";
  const name = engine === "sqlite" ? (sqliteKind(type) ?? "") : type.name;
  if (name === "blob" && engine === "sqlite") return undefined;
  return (labels ?? type.values)?.[0] ?? samples.find(([pattern]) => pattern.test(name))?.[1] ?? "1";
}

async function seed(orm: Session, model: Model, table: Table, labels: Map<Column, readonly string[]>) {
  const sql = sqlFor(model);
  const columns = table.columns.filter(({ generated }) => !generated);
  const values = columns.map((column) => {
    const sample = sampleOf(column, labels.get(column), sql.engine);
    return sample === undefined ? "x'01'" : sql.literal(sample);
  });
  const names = columns.map(({ name }) => sql.name(name));
  const overriding = sql.engine === "postgres" ? "OVERRIDING SYSTEM VALUE" : "";
  if (sql.engine === "postgres" && table.checks.length > 0) {
    const drops = table.checks.map(({ name }) => `DROP CONSTRAINT ${sql.name(name!)}`);
    await orm.query(`ALTER TABLE ${sql.table(table)} ${drops.join(", ")}`);
  }
  await orm.query(
    `INSERT INTO ${sql.table(table)} (${names.join(", ")}) ${overriding} VALUES (${values.join(", ")})`,
  );
}

/**
 * Starts the transaction, with foreign keys off so that any table can be emptied and filled, and puts a row into
 * each empty table. Returns the tables that took none, such as one with no partition for it.
 */
export async function beginWithRows(orm: Session, model: Model) {
  const sql = sqlFor(model);
  await orm.begin(withoutConstraints[sql.engine]);
  const enums = new Map(model.enums.map(({ name, values }) => [name, values]));
  const labels = new Map(
    model.entities
      .flatMap(({ properties }) => properties)
      .flatMap((property) => (property.enum ? [[property.column, enums.get(property.enum)!] as const] : [])),
  );
  const links = model.entities.flatMap(({ navigations }) =>
    navigations.flatMap((navigation) => (navigation.kind === "many-to-many" ? [navigation.linkTable] : [])),
  );
  const tables = [...new Set([...model.entities.map(({ table }) => table), ...links])];
  const empty: string[] = [];
  for (const table of tables.filter(({ kind }) => kind === "table" || kind === "partitioned")) {
    if ((await orm.query(`SELECT 1 FROM ${sql.table(table)} LIMIT 1`)).length > 0) continue;
    await inSavepoint(orm, () => seed(orm, model, table, labels), true).catch(() => empty.push(table.name));
  }
  for (const table of tables.filter(({ kind }) => kind === "materialized-view")) {
    await orm.query(`REFRESH MATERIALIZED VIEW ${sql.table(table)}`);
  }
  return empty;
}

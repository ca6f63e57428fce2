import Sqlite from "better-sqlite3";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import mysql from "mysql2/promise";
import pg from "pg";
import { scratchFolder } from "./scratch.js";
import { startPglite } from "./servers/pglite.js";

export type TestEngine = "postgres" | "postgres18" | "pglite" | "mysql" | "mysql57" | "mysql8" | "sqlite";
export type Row = Record<string, unknown>;

export interface TestDatabase {
  dialect: "postgres" | "mysql" | "sqlite";
  url: string;
  /** Runs a script of any number of statements. */
  exec(sql: string): Promise<void>;
  query(sql: string, parameters?: unknown[]): Promise<Row[]>;
  drop(): Promise<void>;
}

const postgresUrl = process.env.TABLEWRIGHT_TEST_POSTGRES_URL;
const postgres18Url = process.env.TABLEWRIGHT_TEST_POSTGRES18_URL;
const mysqlUrls = {
  mysql: process.env.TABLEWRIGHT_TEST_MYSQL_URL,
  mysql57: process.env.TABLEWRIGHT_TEST_MYSQL57_URL,
  mysql8: process.env.TABLEWRIGHT_TEST_MYSQL8_URL,
};

/** Whether a real server is there, for tests of logins and connections. */
export const hasServer = {
  postgres: Boolean(postgresUrl),
  postgres18: Boolean(postgres18Url),
  mysql: Boolean(mysqlUrls.mysql),
  mysql57: Boolean(mysqlUrls.mysql57),
  mysql8: Boolean(mysqlUrls.mysql8),
};

/** The engines of this run. `postgres` falls back to PGlite, and `mysql` is MariaDB. */
export const engines = (["postgres", "mysql", "sqlite"] as const).filter(
  (engine) => engine !== "mysql" || hasServer.mysql,
);

/** Those and MySQL 5.7 and 8, where this run has them. */
export const everyEngine = [
  ...engines,
  ...(["mysql57", "mysql8"] as const).filter((engine) => hasServer[engine]),
];

function newDatabaseOn(serverUrl: string) {
  const name = `tablewright_${randomBytes(6).toString("hex")}`;
  const url = new URL(serverUrl);
  url.pathname = name;
  return { name, url: url.href };
}

async function withPostgres<T>(url: string, work: (client: pg.Client) => Promise<T>) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** Sends `COPY ... FROM stdin` blocks of a dump as inserts, which every kind of server takes. */
function inlineCopies(script: string) {
  const escapes: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
  const literal = (field: string) =>
    field === "\\N"
      ? "NULL"
      : `'${field.replace(/\\(.)/g, (_, character) => escapes[character] ?? character).replaceAll("'", "''")}'`;
  return script.replace(/^COPY (.*) FROM stdin;\n([^]*?)^\\\.$/gm, (_, target, body: string) => {
    const rows = body.split("\n").slice(0, -1);
    const values = rows.map((row) => `(${row.split("\t").map(literal).join(",")})`);
    return rows.length === 0 ? "" : `INSERT INTO ${target} VALUES ${values.join(",")};`;
  });
}

function postgresDatabase(url: string, drop: () => Promise<unknown>): TestDatabase {
  let client: pg.Client | undefined;
  return {
    dialect: "postgres",
    url,
    // A connection of its own, so that a dump's settings end with it. PGlite has one session for all.
    exec: (sql) =>
      withPostgres(url, async (own) => {
        await own.query(inlineCopies(sql));
        await own.query("RESET ALL");
      }),
    async query(sql, parameters) {
      if (!client) await (client = new pg.Client(url)).connect();
      return (await client.query(sql, parameters)).rows;
    },
    async drop() {
      await client?.end();
      await drop();
    },
  };
}

async function createPostgres(serverUrl: string) {
  const { name, url } = newDatabaseOn(serverUrl);
  const administer = (sql: string) => withPostgres(serverUrl, (client) => client.query(sql));
  await administer(`CREATE DATABASE ${name}`);
  return postgresDatabase(url, () => administer(`DROP DATABASE ${name} WITH (FORCE)`));
}

async function createPglite() {
  const server = await startPglite();
  return postgresDatabase(server.url, server.stop);
}

/** `DELIMITER` is a command of the mysql client. The server finds the end of a routine by itself. */
function withoutDelimiters(script: string) {
  return script.replace(/^DELIMITER (?!;$)(\S+)\n([^]*?)^DELIMITER ;$/gm, (_, delimiter, body: string) =>
    body.replaceAll(delimiter, ";"),
  );
}

async function createMysql(serverUrl: string): Promise<TestDatabase> {
  const { name, url } = newDatabaseOn(serverUrl);
  const connection = await mysql.createConnection({
    uri: serverUrl,
    multipleStatements: true,
    supportBigNumbers: true,
  });
  await connection.query(`CREATE DATABASE ${name}; USE ${name}`);
  return {
    dialect: "mysql",
    url,
    exec: async (sql) => void (await connection.query(withoutDelimiters(sql))),
    query: async (sql, parameters) => (await connection.query(sql, parameters))[0] as Row[],
    async drop() {
      await connection.query(`SET foreign_key_checks = 0; DROP DATABASE ${name}`);
      await connection.end();
    },
  };
}

function createSqlite(): TestDatabase {
  const path = join(scratchFolder(), "test.db");
  const database = new Sqlite(path);
  database.pragma("synchronous = OFF");
  // As in the sqlite3 shell, so that a dump may insert its rows in any order.
  database.pragma("foreign_keys = OFF");
  return {
    dialect: "sqlite",
    url: `sqlite:${path}`,
    exec: async (sql) => void database.exec(sql),
    query: async (sql, parameters = []) => database.prepare(sql).all(...parameters) as Row[],
    drop: async () => void database.close(),
  };
}

async function createEmpty(engine: TestEngine) {
  if (engine === "sqlite") return createSqlite();
  if (engine !== "postgres" && engine !== "pglite") {
    const url = engine === "postgres18" ? postgres18Url : mysqlUrls[engine];
    if (!url) throw new Error(`This run has no server for ${engine}.`);
    return engine === "postgres18" ? createPostgres(url) : createMysql(url);
  }
  return engine === "postgres" && postgresUrl ? createPostgres(postgresUrl) : createPglite();
}

/** A new database, filled by the script. The caller drops it. */
export async function createDatabase(engine: TestEngine, script = "") {
  const database = await createEmpty(engine);
  try {
    if (script) await database.exec(script);
  } catch (error) {
    await database.drop();
    throw error;
  }
  return database;
}

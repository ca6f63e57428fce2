import Sqlite from "better-sqlite3";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { sampleSize, type Tally } from "../../src/catalog/row-sample.js";
import { inspect, snapshot, type Inspection } from "../../src/index.js";
import { formatInspection } from "../../src/inspect/format-inspection.js";
import { sampleDialect } from "../../src/introspect/mssql/sample.js";
import { tallyQuery } from "../../src/introspect/shared/tally-query.js";
import { engines, everyEngine, hasServer } from "../support/databases.js";
import { startStandIn } from "../support/mssql/stand-in.js";
import { dialectOf, fixture } from "../support/schemas.js";
import { scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { pasted } from "./support.js";

const sample = (source: string, more = {}) =>
  inspect({ cwd: scratchFolder(), source, sample: true, ...more });

const about = ({ advice }: Inspection, ending: string) =>
  advice.find(({ object }) => object.endsWith(ending));

const rows = (count: number, row: (id: number) => string) =>
  Array.from({ length: count }, (_, index) => `(${row(index + 1)})`).join(", ");

test.each(everyEngine)("on %s, the rows of the shapes complete the config", async (engine) => {
  const { url } = await temporaryDatabase(engine, fixture("shapes", engine));
  const inspection = await sample(url);
  const config = pasted(inspection);
  expect(config.relations?.references).toContainEqual({
    table: "activity",
    columns: ["code"],
    target: "lookup",
    where: { category: "activity" },
  });
  expect(config.relations?.polymorphic?.[0]?.owners).toEqual([
    { table: "player", value: "player" },
    { table: "product", value: "product" },
  ]);
  expect(config.inheritance).toMatchObject([
    { table: "asset", subtypes: ["printer", "tank"] },
    {
      subclasses: {
        ContractEmployee: { value: "contract", columns: ["grade"] },
        DailyEmployee: { value: "daily", columns: ["day_rate"] },
      },
    },
    {},
  ]);
  expect(formatInspection(inspection, "text")).not.toMatch(/"TABLE"|"VALUE"|columns: \[\]/);
  expect(about(inspection, "order_summary.sales_order_id")?.evidence).toContain("is a view");
  const configured = await inspect({ cwd: scratchFolder(), source: url, ...config });
  expect(configured.advice.filter((advice) => advice.config)).toEqual([]);
});

test.each(engines)("on %s, rows confirm, refute and settle keys, and none is printed", async (engine) => {
  const quote = dialectOf(engine) === "mysql" ? "`" : '"';
  const odd = `${quote}o ?'${quote}${quote}; --${quote}`;
  const { url } = await temporaryDatabase(
    engine,
    `CREATE TABLE customer (id int PRIMARY KEY);
     CREATE TABLE shop (id int PRIMARY KEY);
     CREATE TABLE token (id varchar(20) PRIMARY KEY);
     CREATE TABLE user (id int PRIMARY KEY);
     CREATE TABLE o_user (id int PRIMARY KEY);
     CREATE TABLE ${odd} (id int PRIMARY KEY, customer_id int, shop_id int, token_id varchar(20), user_id int,
       other_customer_id int, type varchar(20) NOT NULL, file_type varchar(20), file_id int);
     INSERT INTO customer VALUES ${rows(120, (id) => `${770000 + id}`)};
     INSERT INTO shop VALUES (1);
     INSERT INTO token VALUES ('secret-token');
     INSERT INTO user VALUES (1);
     INSERT INTO o_user VALUES (2);
     INSERT INTO ${odd} VALUES ${rows(120, (id) => `${id}, ${770000 + id}, 770999, 'secret-token', 2, ${id > 20 ? 0 : 770001}, 'secret-${id % 2}', 'secret-${id}', 1`)};`.replaceAll(
      " user ",
      ` ${quote}user${quote} `,
    ),
  );
  const inspection = await sample(url, { all: true });
  const reference = (column: string) => about(inspection, `.${column}`)?.config?.relations?.references?.[0];
  expect(about(inspection, ".customer_id")?.evidence).toBe(
    "In all 120 rows, 120 of 120 values are found in customer, and none repeats.",
  );
  expect(reference("customer_id")?.kind).toBe("one-to-one");
  expect(reference("token_id")).toEqual(expect.not.objectContaining({ kind: "one-to-one" }));
  expect(about(inspection, ".other_customer_id")?.evidence).toMatch(/20 of 20 .* 100 more are 0 or less/);
  expect(reference("user_id")?.target).toBe("o_user");
  for (const column of ["shop_id", "type", "file_id"]) {
    expect(about(inspection, `.${column}`)).toMatchObject({ refuted: true });
    expect(about(inspection, `.${column}`)?.config).toBeUndefined();
  }
  expect(formatInspection(inspection, "text")).toMatch(/Refuted by the rows\n.*\n +file_type holds too many/);
  expect(JSON.stringify(inspection)).not.toMatch(/secret|770\d{3}/);
  expect(inspection.warnings).toEqual([]);
});

test("owners are found by a class's name or by their ids, and subtypes that overlap are refuted", async () => {
  const { url } = await temporaryDatabase(
    "sqlite",
    `CREATE TABLE ci_builds (id text PRIMARY KEY); CREATE TABLE posts (id text PRIMARY KEY);
     CREATE TABLE videos (id text PRIMARY KEY);
     CREATE TABLE likes (id int PRIMARY KEY, subject_type text, subject_id text);
     INSERT INTO ci_builds VALUES ('a'); INSERT INTO posts VALUES ('b'); INSERT INTO videos VALUES ('c');
     INSERT INTO likes VALUES (1, 'Ci::Build', 'a'), (2, 'App\\Models\\Post', 'b'), (3, 'V', 'c'), (4, 'Gone', 'd');
     CREATE TABLE person (id int PRIMARY KEY);
     CREATE TABLE pilot (id int PRIMARY KEY REFERENCES person); CREATE TABLE cook (id int PRIMARY KEY REFERENCES person);
     INSERT INTO person VALUES (1), (2), (3); INSERT INTO pilot VALUES (1), (2); INSERT INTO cook VALUES (2);`,
  );
  const inspection = await sample(url);
  expect(pasted(inspection).relations?.polymorphic?.[0]?.owners).toEqual([
    { table: "posts", value: "App\\Models\\Post" },
    { table: "ci_builds", value: "Ci::Build" },
    { table: "videos", value: "V" },
  ]);
  expect(about(inspection, "subject_id")?.evidence).toContain('for "Gone", no one table is found');
  expect(about(inspection, "person")).toMatchObject({ refuted: true });
});

test("a column of a composite key is not made one-to-one, even if no value repeats yet", async () => {
  const { url } = await temporaryDatabase(
    "sqlite",
    `CREATE TABLE film (id int PRIMARY KEY); CREATE TABLE showing (film_id int, day int, PRIMARY KEY (film_id, day));
     INSERT INTO film VALUES ${rows(120, String)}; INSERT INTO showing SELECT id, 1 FROM film;`,
  );
  expect(pasted(await sample(url)).relations?.references).toEqual([
    { table: "showing", columns: ["film_id"], target: "film" },
  ]);
});

const orders = `CREATE TABLE customer (id int PRIMARY KEY); INSERT INTO customer VALUES (1);
  CREATE TABLE orders (id int PRIMARY KEY, customer_id int); INSERT INTO orders VALUES (1, 1);`;

test("only the first rows are read, the file is left as it was, and a snapshot is refused", async () => {
  const cwd = scratchFolder();
  const path = join(cwd, "shop.db");
  new Sqlite(path)
    .exec(`${orders} INSERT INTO orders VALUES ${rows(sampleSize + 5, (id) => `${id + 1}, 1`)}`)
    .close();
  const before = readFileSync(path);
  expect((await sample(path)).advice[0]?.evidence).toContain(
    `first ${sampleSize} rows, ${sampleSize} of ${sampleSize}`,
  );
  expect(readFileSync(path).equals(before)).toBe(true);
  expect((await inspect({ cwd, source: path })).advice[0]?.evidence).toBeUndefined();
  await snapshot("shop.json", { cwd, source: path });
  await expect(sample(join(cwd, "shop.json"))).rejects.toThrow("A snapshot has no rows");
});

test.runIf(hasServer.postgres)("a locked table costs no more than the timeout, and is reported", async () => {
  const { url, query } = await temporaryDatabase("postgres", orders);
  const holder = new pg.Client(url);
  await holder.connect();
  onTestFinished(() => holder.end());
  // The catalog has been read by the time that the hook runs.
  const model = async (given: unknown) => (await holder.query("BEGIN; LOCK TABLE orders"), given);
  const inspection = await sample(url, { timeout: 2, hooks: { model } });
  expect(inspection.advice[0]).toMatchObject({
    config: {},
    evidence: expect.stringContaining("--timeout ran out"),
  });
  expect(inspection.warnings.map(({ code }) => code)).toEqual(["not-sampled"]);
  const waiting =
    "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  await expect.poll(() => query(waiting), { timeout: 60_000 }).toEqual([]);
});

test.each(engines)("on %s, a query that fails costs only its own suggestion", async (engine) => {
  const database = await temporaryDatabase(
    engine,
    `${orders} CREATE TABLE baskets (id int PRIMARY KEY, customer_id int);`,
  );
  const model = async (given: unknown) => (await database.exec("DROP TABLE baskets"), given);
  const inspection = await sample(database.url, { hooks: { model } });
  expect(about(inspection, "baskets.customer_id")?.evidence).toMatch(/the query failed \(\w+\)/);
  expect(about(inspection, "orders.customer_id")?.evidence).toContain("1 of 1 values");
  expect(inspection.warnings.map(({ code }) => code)).toEqual(["not-sampled"]);
});

test("SQL Server is sent only settings and bounded SELECTs", async () => {
  const server = await startStandIn(
    "CREATE TABLE customer (id int PRIMARY KEY)\nGO\nCREATE TABLE [or]]ders] (id int PRIMARY KEY, customer_id int)",
  );
  onTestFinished(() => server.drop());
  await sample(server.url);
  expect(server.queries.slice(-2)).toEqual([
    expect.stringMatching(/^SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED; SET LOCK_TIMEOUT \d+$/),
    "SELECT t0, t1, t2, COUNT(*) AS n, COUNT(DISTINCT v) AS d FROM (SELECT TOP (10000) s.[customer_id] AS v, " +
      "CASE WHEN s.[customer_id] IS NOT NULL THEN 1 ELSE 0 END AS t0, " +
      "CASE WHEN EXISTS (SELECT 1 FROM [dbo].[customer] t WHERE t.[id] = s.[customer_id]) THEN 1 ELSE 0 END AS t1, " +
      "CASE WHEN s.[customer_id] <= 0 THEN 1 ELSE 0 END AS t2 FROM [dbo].[or]]ders] s) x GROUP BY t0, t1, t2",
  ]);
  const [table, lists] = ["item", "lists"].map((name) => ({ schema: "dbo", name }));
  const tally: Tally = {
    table: table!,
    tests: [],
    distinct: "size",
    by: { table: lists!, category: "kind", code: "code" },
  };
  expect(tallyQuery(tally, sampleDialect)).toContain(
    "JOIN (SELECT TOP (10000) s.[kind] AS g, s.[code] AS k FROM [dbo].[lists] s) l ON l.k = x.v GROUP BY g",
  );
});

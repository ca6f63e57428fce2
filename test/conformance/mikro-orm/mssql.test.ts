import { expect, onTestFinished, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { isFullRun } from "../../support/full-run.js";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { corpusSchema, expectedNavigations, fixture, hasCorpus } from "../../support/schemas.js";
import { withSession } from "../conform.js";
import { generateProject } from "../project.js";
import type { LoadedMikroOrm } from "./open.js";
import { takeTurns, type Run } from "./runs.js";

// The stand-in has a catalog but no rows: the output is compiled, and MikroORM discovers and validates its metadata.

async function projectOf(script: string, { adapter, style }: Run, config?: Config) {
  const database = await createMssqlDatabase(script);
  onTestFinished(() => database.drop());
  return generateProject(adapter, style, database.url, config);
}

const runs = takeTurns({ plain: 1, full: 2 });

test.for(runs())("$title in $style style discovers the navigations of the shapes", async (run) => {
  const project = await projectOf(fixture("shapes", "mssql"), run);
  const navigations = await withSession(project, (orm) => orm.navigations());
  expect(navigations.sort()).toEqual(expectedNavigations());
});

const selectAll = ({ fork, classes }: LoadedMikroOrm, names: string[]) =>
  names.map((name) => fork().createQueryBuilder(classes[name]!).getQuery());

test.runIf(hasCorpus && isFullRun).for(runs())(
  "$title in $style style discovers AdventureWorks",
  async (run) => {
    const project = await projectOf(corpusSchema("adventureworks", "mssql"), run);
    const tables = project.model.entities.filter(({ readOnly }) => !readOnly).map(({ name }) => name);
    const queries = (await withSession(project, (orm) => orm.run(selectAll, tables))) as string[];
    expect(queries[tables.indexOf("Employee")]).toMatch(/from \[HumanResources]\.\[Employee]/);
    expect(project.warnings.filter(({ code }) => /unknown-type|unwritable/.test(code))).toEqual([]);
  },
);

const audited = `
CREATE TABLE memo (
  id int IDENTITY PRIMARY KEY, body ntext, markup xml, extra sql_variant, amount int, doubled AS amount * 2, made_at datetime2
);
GO
CREATE TRIGGER memo_audit ON memo AFTER INSERT, UPDATE AS SELECT 1;`;

/** The statements of three inserts and an update, which are answered here and reach no server. */
async function statementsOfWrites({ orm, classes }: LoadedMikroOrm) {
  const sent: string[] = [];
  const connection = orm.em.getConnection();
  Object.assign(connection, {
    async executeQuery(_sql: string, _run: unknown, { query, params }: { query: string; params: unknown[] }) {
      sent.push(connection.getPlatform().formatQuery(query, params));
      const row = { id: sent.length, doubled: 2 };
      return { affectedRows: 1, insertId: row.id, row, rows: [row] };
    },
  });
  orm.config.set("implicitTransactions", false);
  const em = orm.em.fork();
  const text = { body: "Ж1", markup: "<a>Ж2</a>", extra: "Ж3", madeAt: new Date("2024-01-10T12:00:00Z") };
  const memos = [];
  for (const values of [text, { id: 50, amount: 1 }, {}]) {
    memos.push(em.create(classes.Memo!, values));
    await em.flush();
  }
  Object.assign(memos[0]!, { amount: 2, body: "Ж4" });
  await em.flush();
  return sent;
}

test.for(runs())("$title in $style style sends Unicode, and no bare OUTPUT past a trigger", async (run) => {
  const sent = (await withSession(await projectOf(audited, run, { safeguards: ["exactTimes"] }), (orm) =>
    orm.run(statementsOfWrites),
  )) as string[];
  expect(sent).toHaveLength(4);
  expect(sent[0]).toContain("N'Ж1', N'<a>Ж2</a>', N'Ж3', '2024-01-10T12:00:00.000'");
  expect(sent[1]).toContain("set identity_insert [memo] on");
  expect(sent[2]).toContain("default values");
  expect(sent[3]).toContain("N'Ж4'");
  for (const sql of sent) expect(sql).toMatch(/into #out from .* output (inserted\.\[\w+],? )+into #out/);
});

/** Reads a row with that key, which is answered here. */
async function readDocket({ orm, classes }: LoadedMikroOrm, id: number) {
  Object.assign(orm.em.getConnection(), { executeQuery: async () => [{ id }] });
  return orm.em
    .fork()
    .findAll(classes.Docket!)
    .then(
      ([row]) => row!.id,
      (error: Error) => error.message,
    );
}

test.runIf(isFullRun).for(runs())(
  "$title refuses a decimal key that the driver may have rounded",
  async (run) => {
    const project = await projectOf("CREATE TABLE docket (id numeric(18, 0) PRIMARY KEY)", run, {
      safeguards: "all",
    });
    await withSession(project, async (orm) => {
      expect(await orm.run(readDocket, 7)).toBe("7");
      expect(await orm.run(readDocket, 2 ** 53)).toContain("Docket.id has a number near");
    });
  },
);

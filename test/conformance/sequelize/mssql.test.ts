import { expect, onTestFinished, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { corpusSchema, fixture, hasCorpus } from "../../support/schemas.js";
import { unexplainedForeignKeys } from "../checks/warnings.js";
import { withSession } from "../conform.js";
import { generateProject } from "../project.js";
import { sequelize, type LoadedSequelize } from "./adapter.js";

// The stand-in has a catalog but no rows. So the output is compiled and initialised, and the statements that
// Sequelize would send are looked at.

async function generateFrom(script: string) {
  const database = await createMssqlDatabase(script);
  onTestFinished(() => database.drop());
  return generateProject(sequelize, "schema", database.url);
}

test.for(isFullRun && hasCorpus ? ["shapes", "chinook", "sakila", "adventureworks"] : ["shapes"])(
  "%s initialises",
  async (name) => {
    const project = await generateFrom(
      name === "shapes" ? fixture(name, "mssql") : corpusSchema(name, "mssql"),
    );
    const navigations = await withSession(project, (orm) => orm.navigations());
    const lost = project.warnings.filter(({ code }) => code === "sequelize-no-association");
    const all = project.model.entities.flatMap((entity) => entity.navigations);
    expect(navigations).toHaveLength(all.length - 2 * lost.length);
    expect(unexplainedForeignKeys(project)).toEqual([]);
    expect(project.warnings.filter(({ code }) => code === "unknown-type")).toEqual([]);
  },
);

const invoices = `
CREATE SCHEMA sales
GO
CREATE TABLE sales.invoice (
  id uniqueidentifier NOT NULL DEFAULT newsequentialid() PRIMARY KEY,
  amount money NOT NULL, doubled AS (amount * 2), version rowversion, issued datetime NOT NULL,
  body xml, node hierarchyid, anything sql_variant, label sysname NULL, due time(3)
)
GO
CREATE TRIGGER audit ON sales.invoice AFTER INSERT AS SELECT 1`;

async function loginAndInsert({ sequelize, classes }: LoadedSequelize) {
  // Told the version, it does not ask the stand-in for it.
  Object.assign(Reflect.get(sequelize, "options"), { databaseVersion: "16.0.0" });
  await sequelize.connectionManager.releaseConnection(
    await sequelize.connectionManager.getConnection({ type: "read" }),
  );
  let sent: unknown;
  Object.assign(sequelize, {
    query: async (statement: unknown) => ((sent = statement), [classes.Invoice!.build()]),
  });
  await classes.Invoice!.create({ amount: 1, doubled: 2, version: Buffer.alloc(8), issued: new Date(0) });
  return sent;
}

test("the data source logs in, and an insert suits a trigger and leaves the server's columns alone", async () => {
  const project = await generateFrom(invoices);
  expect(await withSession(project, (orm) => orm.run(loginAndInsert))).toEqual({
    query: expect.stringMatching(
      /^DECLARE @tmp TABLE \(.*\[body\] xml,.*INSERT INTO \[sales\]\.\[invoice\] \(\[id\],\[amount\],\[issued\]\) OUTPUT .* INTO @tmp VALUES \(DEFAULT,\$1,\$2\)/,
    ),
    bind: [1, "1970-01-01T00:00:00.000"],
  });
});

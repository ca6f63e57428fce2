import type { ObjectLiteral } from "typeorm";
import { expect, onTestFinished, test } from "vitest";
import type { Config } from "../../../src/index.js";
import type { Style } from "../../../src/targets/target.js";
import { casesOfRun, isFullRun } from "../../support/full-run.js";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { corpusSchema, expectedNavigations, fixture, hasCorpus } from "../../support/schemas.js";
import { unexplainedForeignKeys } from "../checks/warnings.js";
import { withSession } from "../conform.js";
import { generateProject } from "../project.js";
import { legacyTypeorm, typeorm, type LoadedTypeOrm } from "./adapter.js";

// The stand-in has a catalog but no rows. So these tests compile the output, log in through its data source, which
// builds and validates TypeORM's metadata, and look at the statements that TypeORM would send.

async function generateFrom(script: string, style: Style, adapter = typeorm, config: Config = {}) {
  const database = await createMssqlDatabase(script);
  onTestFinished(() => database.drop());
  return generateProject(adapter, style, database.url, config);
}

test.runIf(isFullRun).for(typeorm.styles)("the shapes give their navigations in %s style", async (style) => {
  const project = await generateFrom(fixture("shapes", "mssql"), style);
  expect((await withSession(project, (orm) => orm.navigations())).sort()).toEqual(expectedNavigations());
});

test.runIf(isFullRun && hasCorpus).for([
  ["chinook", "schema"],
  ["sakila", "decorators"],
  ["adventureworks", "schema"],
  ["adventureworks", "decorators"],
] as const)("%s loads in %s style", async ([name, style]) => {
  const project = await generateFrom(corpusSchema(name, "mssql"), style);
  const navigations = await withSession(project, (orm) => orm.navigations());
  expect(navigations).toHaveLength(project.model.entities.flatMap((entity) => entity.navigations).length);
  expect(unexplainedForeignKeys(project)).toEqual([]);
  expect(project.warnings.filter(({ code }) => code === "unknown-type")).toEqual([]);
});

const invoices = `
CREATE TABLE invoice (
  id uniqueidentifier NOT NULL DEFAULT newsequentialid() PRIMARY KEY,
  amount int NOT NULL,
  doubled AS (amount * 2),
  version rowversion
)
GO
CREATE TRIGGER invoice_audit ON invoice AFTER INSERT AS SELECT 1
GO
CREATE TABLE sample (
  id int IDENTITY PRIMARY KEY, a bit, b tinyint, c smallint, d bigint, e decimal(20, 4), f numeric, g money,
  h smallmoney, i float, j real, k date, l time(3), m datetime, n datetime2, o smalldatetime, p datetimeoffset,
  q char(2), r varchar(max), s nchar, t nvarchar(10) DEFAULT N'it''s', u text, v ntext, w binary(2),
  x varbinary(max), y image, z xml, node hierarchyid, place geography, shape geometry, anything sql_variant,
  label sysname
)`;

function statementsFor({ manager, classes }: LoadedTypeOrm) {
  const values: ObjectLiteral = { amount: 1, doubled: 2, version: Buffer.alloc(8) };
  const builder = () => manager.createQueryBuilder(classes.Invoice!, "invoice");
  return [
    builder().insert().values(values).returning(["id"]).getQuery(),
    builder().update().set(values).getQuery(),
  ];
}

test.for(
  casesOfRun([
    { adapter: typeorm, style: "schema" },
    { adapter: legacyTypeorm, style: "decorators" },
  ] as const),
)(
  "every type loads, and what the server fills is not written, in $style style",
  async ({ adapter, style }) => {
    const project = await generateFrom(invoices, style, adapter);
    expect(await withSession(project, (orm) => orm.run(statementsFor))).toEqual([
      // A table with a trigger takes OUTPUT only with INTO, and newsequentialid() is legal only as the default.
      expect.stringContaining(`("id", "amount") OUTPUT INSERTED."id" INTO @OutputTable VALUES (DEFAULT, `),
      expect.stringMatching(/^UPDATE "invoice" SET "amount" = :\w+$/),
    ]);
    expect(project.warnings.map(({ code, object }) => `${code} ${object}`)).toEqual([
      "typeorm-table-left-alone dbo.invoice",
    ]);
  },
);

const prices = `
CREATE TABLE price (
  id int IDENTITY PRIMARY KEY,
  rate decimal(9, 2) NOT NULL DEFAULT 12.34,
  wide decimal(38, 18),
  opens time(3),
  place geography,
  seen datetime,
  day date
)
GO
CREATE TABLE pulse (at datetime2 PRIMARY KEY, zoned datetimeoffset, label nvarchar(9))`;

/** Answers in the server's place, with values as the driver makes them, and returns what TypeORM sent. */
async function sentFor({ dataSource, classes }: LoadedTypeOrm) {
  const runner = dataSource.createQueryRunner();
  const sent: { sql: string; values: unknown[] }[] = [];
  const { useUTC } = (dataSource.driver as ObjectLiteral).master.config.options;
  const at = () =>
    Object.defineProperty(new Date(`2024-05-01T10:00:00.123${useUTC ? "Z" : ""}`), "nanosecondsDelta", {
      value: 0.0004567,
    });
  runner.query = (async (sql: string, parameters: ObjectLiteral[] = []) => {
    const isRead = sql.startsWith("SELECT");
    if (!isRead)
      sent.push({ sql, values: parameters.map((one) => (one?.type ? [one.type, one.value] : one)) });
    const records = isRead ? [{ Pulse_at: at(), Pulse_zoned: at(), Pulse_label: "old" }] : [];
    return { records, raw: records };
  }) as never;
  const { manager } = runner;
  const seen = new Date("2024-05-01T10:00:00.120Z");
  await manager.insert(classes.Price!, {
    wide: 100.5,
    opens: "09:30:00",
    place: "POINT (1 2)",
    seen,
    day: "2024-05-01",
  });
  const [pulse] = await manager.find(classes.Pulse!);
  await manager.save(pulse!, { transaction: false });
  await manager.save(Object.assign(pulse!, { label: "new" }), { transaction: false });
  return { sent, useUTC };
}

test.for(
  casesOfRun(
    [
      { adapter: typeorm, style: "schema", edition: 2 },
      { adapter: legacyTypeorm, style: "decorators", edition: 1 },
    ] as const,
    1,
  ),
)("decimals, times and geography are sent whole in edition $edition", async ({ adapter, style, edition }) => {
  const project = await generateFrom(prices, style, adapter, { edition });
  const { sent, useUTC } = await withSession(project, (orm) => orm.run(sentFor));
  expect(useUTC).toBe(edition === 2);
  expect(sent).toEqual([
    {
      sql: expect.stringMatching(
        /^DECLARE @OutputTable TABLE \("id" int, "rate" decimal\(9,2\)\).*geography::STGeomFromText\(@\d, 4326\)/s,
      ),
      values: [
        ["nvarchar", "100.5"],
        ["nvarchar", "09:30:00"],
        ["geography", "POINT (1 2)"],
        ["datetime", new Date("2024-05-01T10:00:00.120Z")],
        ["nvarchar", "2024-05-01"],
      ],
    },
    {
      sql: expect.stringMatching(/^UPDATE "pulse" SET "label" = @0 WHERE .*"at" (= |IN \()@1/),
      values: [
        ["nvarchar", "new"],
        ["nvarchar", "2024-05-01T10:00:00.1234567"],
      ],
    },
  ]);
});

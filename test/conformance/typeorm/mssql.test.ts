import type { ObjectLiteral } from "typeorm";
import { expect, onTestFinished, test } from "vitest";
import type { Style } from "../../../src/targets/target.js";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { corpusSchema, expectedNavigations, fixture, hasCorpus } from "../../support/schemas.js";
import { unexplainedForeignKeys } from "../checks/warnings.js";
import { withSession } from "../conform.js";
import { generateProject } from "../project.js";
import { legacyTypeorm, typeorm, type LoadedTypeOrm } from "./adapter.js";

// The stand-in has a catalog but no rows. So these tests compile the output, log in through its data source, which
// builds and validates TypeORM's metadata, and look at the statements that TypeORM would send.

async function generateFrom(script: string, style: Style, adapter = typeorm) {
  const database = await createMssqlDatabase(script);
  onTestFinished(() => database.drop());
  return generateProject(adapter, style, database.url);
}

test.for(typeorm.styles)("the shapes give their navigations in %s style", async (style) => {
  const project = await generateFrom(fixture("shapes", "mssql"), style);
  expect((await withSession(project, (orm) => orm.navigations())).sort()).toEqual(expectedNavigations());
});

test.runIf(hasCorpus).for([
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

test.for([
  { adapter: typeorm, style: "schema" },
  { adapter: legacyTypeorm, style: "decorators" },
] as const)(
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

import { expect, onTestFinished, test } from "vitest";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { corpusSchema, expectedNavigations, fixture, hasCorpus } from "../../support/schemas.js";
import { withSession } from "../conform.js";
import { generateProject } from "../project.js";
import type { LoadedMikroOrm } from "./open.js";
import { takeTurns, type Run } from "./runs.js";

// The stand-in has a catalog but no rows: the output is compiled, and MikroORM discovers and validates its metadata.

async function projectOf(script: string, { adapter, style }: Run) {
  const database = await createMssqlDatabase(script);
  onTestFinished(() => database.drop());
  return generateProject(adapter, style, database.url);
}

const runs = takeTurns({ plain: 1, full: 2 });

test.for(runs())("$title in $style style discovers the navigations of the shapes", async (run) => {
  const project = await projectOf(fixture("shapes", "mssql"), run);
  const navigations = await withSession(project, (orm) => orm.navigations());
  expect(navigations.sort()).toEqual(expectedNavigations());
});

const selectAll = ({ fork, classes }: LoadedMikroOrm, names: string[]) =>
  names.map((name) => fork().createQueryBuilder(classes[name]!).getQuery());

test.runIf(hasCorpus).for(runs())("$title in $style style discovers AdventureWorks", async (run) => {
  const project = await projectOf(corpusSchema("adventureworks", "mssql"), run);
  const tables = project.model.entities.filter(({ readOnly }) => !readOnly).map(({ name }) => name);
  const queries = (await withSession(project, (orm) => orm.run(selectAll, tables))) as string[];
  expect(queries[tables.indexOf("Employee")]).toMatch(/from \[HumanResources]\.\[Employee]/);
  expect(project.warnings.filter(({ code }) => /unknown-type|unwritable/.test(code))).toEqual([]);
});

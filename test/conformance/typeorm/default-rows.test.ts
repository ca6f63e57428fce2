// The schemas of fixtures/rows with no more than the safeguards that their catalogs call for.
import { expect, test } from "vitest";
import { casesOfRun, isFullRun } from "../../support/full-run.js";
import { conformPlainly, usualBuild, withSession } from "../conform.js";
import { fixtureCases, on, rowCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { legacyTypeorm, typeorm } from "./adapter.js";
import { unannounced } from "./statements.js";

/** Their rows hold rare values, of which the catalog shows nothing. Each keeps the laws once these are listed. */
const toAskFor: Record<string, string[]> = {
  "ci-keys": ["joinInSql", "saveRelations"],
  "copied-times": ["postgresTimes"],
  "counted-flags": ["mysqlFlags"],
  "tbl-upper": ["saveRelations"],
  "uncollated-keys": ["collateKeys", "joinInSql", "saveRelations"],
};

const cases = casesOfRun(rowCases());

describeSchemas(cases, ({ generate, expectConformance }, schema) => {
  const turn = cases.indexOf(schema);
  const adapter = turn % 3 === 2 ? legacyTypeorm : typeorm;
  const safeguards = toAskFor[schema.name];

  test(`${adapter.title} keeps the laws ${safeguards ? `with ${safeguards}` : "by default"}`, async () => {
    const project = await generate(adapter, adapter.styles[turn % 2]!, { safeguards });
    const needed = project.safeguards.filter(({ reason }) => reason).map(({ name }) => name);
    expect(needed.filter((name) => safeguards?.includes(name))).toEqual([]);
    expect((await expectConformance(project)).refused).toEqual([]);
    if (schema.name === "numeric-keys")
      expect((await conformPlainly(project, { isCompiled: true })).problems).toEqual([]);
  });
});

// Their rows need every safeguard, but a migration must harm nothing without any.
const awkward = isFullRun
  ? [
      ...fixtureCases("oddities", ["postgres", "mysql", "sqlite"]),
      ...fixtureCases("legacy", ["postgres", "mysql"]),
    ]
  : [];

describeSchemas(awkward, ({ generate }) => {
  test("by default, a plain DataSource proposes only what a warning names", async () => {
    const project = await generate(typeorm, "schema");
    const diff = await withSession(project, (orm) => orm.diff(), { ...usualBuild, isPlain: true });
    expect(unannounced(project, diff)).toEqual([]);
  });
});

const sharedKeys = `
  create table cluster(id int primary key, label text not null);
  create table add_on(cluster_id bigint primary key references cluster, label text not null);
  create table site(id bigint primary key, label text not null);
  create table site_plan(site_id int primary key references site, label text not null);`;

describeSchemas(
  isFullRun ? on("postgres", "a shared key of another integer type", sharedKeys) : [],
  ({ generate, expectConformance }) => {
    test.for([typeorm, legacyTypeorm])("$title saves a row whose navigation is loaded", async (adapter) => {
      expect((await expectConformance(await generate(adapter, "schema"))).refused).toEqual([]);
    });
  },
);

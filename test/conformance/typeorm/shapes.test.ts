import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "../../support/cli.js";
import { casesOfRun, isFullRun } from "../../support/full-run.js";
import { expectedNavigations } from "../../support/schemas.js";
import { checkBuild, conformPlainly, otherBuilds } from "../conform.js";
import { compile } from "../project.js";
import { fixtureCases, onMysql } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { legacyTypeorm, typeorm } from "./adapter.js";
import { shareOf } from "./runs.js";
import { unannounced } from "./statements.js";

const shapes = casesOfRun(onMysql("mysql57", fixtureCases("shapes")));

/** On PostgreSQL, TypeORM never recognises the default `CURRENT_TIMESTAMP`. A warning says so. */
const repeated = 'ALTER TABLE "project_technology" ALTER COLUMN "created_at" SET DEFAULT now()';

describeSchemas(shapes, ({ generate, expectConformance, database }, schema) => {
  // The engines share the other builds between them.
  const builds = otherBuilds.filter((_, at) => at % shapes.length === shapes.indexOf(schema));
  const plainStyle = typeorm.styles[shapes.indexOf(schema) % 2]!;
  const statements = schema.engine === "postgres" ? [repeated] : [];

  test.for(casesOfRun(shareOf(schema.engine, typeorm.styles)))(
    "%s style conforms, saves every graph and runs however it is built",
    async (style) => {
      const project = await generate(typeorm, style);
      const report = await expectConformance(project, expectGraphsSaved);
      expect(report.navigations).toEqual(expectedNavigations());
      expect(report.counts.navigations).toBe(60);
      // TypeORM would rebuild nearly every SQLite table that it has not created.
      if (schema.engine !== "sqlite") expect(report.leftAlone).toEqual([]);
      expect(report.diff).toEqual(statements);
      expect(unannounced(project, report.diff)).toEqual([]);
      for (const build of casesOfRun(builds)) expect(await checkBuild(project, build)).toEqual([]);
    },
  );

  test.runIf(isFullRun).for([plainStyle])(
    "%s style harms nothing under a plain data source",
    async (style) => {
      const { problems, diff } = await conformPlainly(await generate(typeorm, style));
      expect(problems, problems.join("\n")).toEqual([]);
      expect(diff).toEqual(statements);
    },
  );

  if (schema.engine !== "postgres" || !isFullRun) return;

  test("decorators survive import cycles with decorator metadata, built by TypeScript 5", async () => {
    const project = await generate(typeorm, "decorators");
    expect(await checkBuild(project, { moduleSystem: "esm", runner: "tsc", classic: true })).toEqual([]);
  });

  test("TypeORM 0.3 saves every graph", async () => {
    const report = await expectConformance(await generate(legacyTypeorm, "schema"), expectGraphsSaved);
    expect(report.navigations).toEqual(expectedNavigations());
    expect(report.diff).toEqual([repeated]);
  });

  test("the data source asks for DATABASE_URL, and serves TypeORM's own command", async () => {
    const project = await generate(typeorm, "schema");
    expect(await compile(project, { moduleSystem: "esm" })).toEqual([]);
    const node = (args: string[], env = {}) =>
      start(process.execPath, args, { cwd: project.folder, env }).finished;
    expect(await node(["dist/data-source.js"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("DATABASE_URL is not set"),
    });
    const command = [join(typeorm.packages.typeorm!, "cli.js"), "schema:log", "-d", "dist/data-source.js"];
    expect((await node(command, { DATABASE_URL: database().url })).stdout).toContain(
      `(1):\n${"-".repeat(64)}\n${repeated};\n`,
    );
  });
});

describeSchemas(fixtureCases("shapes", isFullRun ? ["pglite"] : []), ({ generate, expectConformance }) => {
  test("a much newer catalog gives the same navigations and diff", async () => {
    const report = await expectConformance(await generate(typeorm, "schema"), expectGraphsSaved);
    expect(report.navigations).toEqual(expectedNavigations());
    expect(report.diff).toEqual([repeated]);
  });
});

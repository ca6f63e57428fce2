import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { readFiles } from "../support/scratch.js";
import { runTypeScript, typeErrors, userProject } from "../support/user-project.js";

/** The library example prints its warnings, and on SQLite TypeORM's migrations skip each of the shop's tables. */
const leftAlone = expect.stringMatching(/^(typeorm-(link-)?table-left-alone \w+ .*\n){5}$/);

let project: string;

async function output(script: string, warnings: unknown = "") {
  const { stdout, stderr, status } = await runTypeScript(script, project);
  expect({ status, stderr }).toEqual({ status: 0, stderr: warnings });
  return stdout.trim().split("\n");
}

beforeAll(async () => {
  const sources = Object.entries(readFiles(fromRoot("examples")));
  project = userProject(
    Object.fromEntries(sources.filter(([path]) => !/^nestjs\/|generated\/|\.db$/.test(path))),
  );
  await output("create-database.ts");
  const runs = await Promise.all([
    runCli(["generate", "shop.db", "--out", "quickstart/generated"], { cwd: project }),
    ...["class-validator", "zod", "data-dictionary"].map((name) =>
      runCli(["generate"], { cwd: join(project, name) }),
    ),
  ]);
  for (const run of runs) expect(run, run.stderr).toMatchObject({ status: 0 });
});

test("the quickstart queries the example database", async () => {
  const lines = await output("quickstart/query.ts");
  expect(lines).toEqual([
    "Hill Farm grows Kale in clay",
    "Hill Farm grows Radish in loam or sand",
    "River Nursery grows Sunflower in loam",
  ]);
});

test("class-validator decorators from slots reject bad values", async () => {
  expect(await output("class-validator/check.ts")).toEqual([
    "valid",
    "name must be shorter than or equal to 40 characters",
    "season must be one of the following values: spring, summer, autumn",
  ]);
});

test.runIf(isFullRun)("Zod schemas from new files parse real rows", async () => {
  expect(await output("zod/check.ts")).toEqual([
    '{"id":1,"growerId":1,"name":"Radish","season":"spring","daysToHarvest":25}',
    '{"id":2,"growerId":1,"name":"Kale","season":"autumn","daysToHarvest":60}',
    '{"id":3,"growerId":2,"name":"Sunflower","season":"summer","daysToHarvest":null}',
    "A winter seed parses: false",
  ]);
});

test("the data dictionary is the only file of its run", () => {
  const files = readFiles(join(project, "data-dictionary/generated"));
  expect(Object.keys(files)).toEqual([".tablewright.json", "dictionary.md"]);
  expect(files["dictionary.md"]).toContain(
    "| days_to_harvest | INTEGER | yes | no |  |\n\n- grower: many-to-one to Grower\n",
  );
  expect(files["dictionary.md"]!.match(/^## .*/gm)).toEqual([
    "## growers",
    "## grower_licences",
    "## seeds",
    "## soils",
  ]);
});

test.runIf(isFullRun)("the library example runs, and is the one in the docs", async () => {
  const lines = await output("library/generate.ts", leftAlone);
  const files = Object.keys(readFiles(join(project, "library/generated"))).filter((path) =>
    path.endsWith(".ts"),
  );
  expect(lines).toEqual([
    "SQLite has 5 tables",
    `GrowerLicence, Seed, Soil, Supplier in ${files.length} files`,
  ]);
  const example = readFileSync(fromRoot("examples/library/generate.ts"), "utf8");
  expect(readFileSync(fromRoot("docs/library.md"), "utf8")).toContain(example);
});

test("the examples and what they generate type-check", async () => {
  expect(await typeErrors(project)).toBe("");
});

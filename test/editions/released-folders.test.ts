import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, writeFiles } from "../support/scratch.js";
import { runTypeScript, typeErrors, userProject } from "../support/user-project.js";
import { applications, expectedRun, released, releasedApplication } from "./released-application.js";

/** The library example prints its warnings, which name the tables that migrations leave alone. */
const leftAloneWarnings = expect.stringMatching(/^(typeorm-(link-)?table-left-alone \w+ .*\n){5}$/);

/** Each value and type that the files export, as `file: name`. */
function exportsOf(folder: string, paths: string[]) {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, noResolve: true, types: [] };
  const all = Object.keys(readFiles(folder)).filter((path) => path.endsWith(".ts"));
  const program = ts.createProgram(
    all.map((path) => join(folder, path)),
    options,
  );
  const checker = program.getTypeChecker();
  return paths.flatMap((path) => {
    const file = program.getSourceFile(join(folder, path));
    const symbol = file && checker.getSymbolAtLocation(file);
    return symbol ? checker.getExportsOfModule(symbol).map(({ name }) => `${path}: ${name}`) : [];
  });
}

describe.each(applications)("a folder of release 0.1 for %s", (name) => {
  const expected = expectedRun(name, name.startsWith("typeorm") ? "local" : "UTC");

  test.runIf(isFullRun)("behaves as the tests expect before it is regenerated", async () => {
    const application = await releasedApplication(name);
    expect(await application.run("own")).toEqual(expected);
    expect(await application.run("generated")).toEqual(expected);
  });

  test.runIf(isFullRun || name === "typeorm-decorators")(
    "migrates with its target, edits and names",
    async () => {
      const { database, generate, files } = await releasedApplication(name);
      await database.exec("ALTER TABLE customer RENAME TO client");
      const { model, changes, ...choices } = await generate({ config: false, out: "entities" });
      expect(`${choices.target}-${choices.style}`).toContain(name);
      expect(changes).toContain("~ Client: renamed from Customer");
      expect(files()["client.ts"]).toContain("greet()");
      expect(Object.keys(files()).join()).not.toContain("customer");
      expect(JSON.parse(files()[".tablewright.json"]!)).toMatchObject({
        version: 2,
        settings: { edition: 1 },
      });
      const visit = model.entities.find((entity) => entity.name === "Visit")!;
      expect(visit.navigations.map((navigation) => navigation.name)).toEqual(["customer"]);
    },
  );

  test.runIf(isFullRun || name === "typeorm-schema")("regenerates and behaves as before", async () => {
    const application = await releasedApplication(name);
    const folder = join(application.cwd, "entities");
    const before = application.files();
    const modules = Object.keys(before).filter((path) => path.endsWith(".ts"));
    const exported = exportsOf(folder, modules);
    expect(exported).toContain("database-url.ts: connectionOptions");

    const { edition, files } = await application.generate();
    expect(edition).toBe(1);
    expect(files.filter(({ outcome }) => outcome === "deleted" || outcome === "kept")).toEqual([]);
    for (const path of ["data-source.ts", "database-url.ts"])
      expect(application.files()[path]).toBe(before[path]);
    expect(exportsOf(folder, modules)).toEqual(expect.arrayContaining(exported));
    expect(await application.run("own")).toEqual(expected);
    if (!isFullRun) return;

    expect(await application.run("generated")).toEqual(expected);
    expect(await application.generate({ dryRun: true })).toMatchObject({ changed: false });
    await application.database.exec("ALTER TABLE customer ADD nickname text");
    expect(await application.generate()).toMatchObject({
      edition: 1,
      changes: expect.arrayContaining(["+ Customer.nickname"]),
    });
    expect(await typeErrors(application.cwd)).toBe("");
    expect(await application.run("own")).toEqual(expected);
  });
});

describe.each(applications)("a folder of release 0.2 for %s", (name) => {
  const expected = expectedRun(name, "UTC", "0.2");

  test.runIf(isFullRun || name === "typeorm-decorators")("regenerates and behaves as before", async () => {
    const application = await releasedApplication(name, "0.2");
    const folder = join(application.cwd, "entities");
    const before = application.files();
    const modules = Object.keys(before).filter((path) => /^[^/]+\.ts$/.test(path));
    const exported = exportsOf(folder, modules);
    expect(exported).toContain("index.ts: entities");
    if (isFullRun) expect(await application.run("own")).toEqual(expected);

    const source = released("0.2", "schema.snapshot.json");
    expect(await application.generate({ source })).toMatchObject({ edition: 2 });
    for (const path of ["data-source.ts", "customer.ts"])
      expect(application.files()[path]).toBe(before[path]);
    expect(exportsOf(folder, modules)).toEqual(expect.arrayContaining(exported));
    expect(await application.run("own")).toEqual(expected);
    if (!isFullRun) return;

    expect(await application.generate({ dryRun: true })).toMatchObject({ changed: false });
    await application.database.exec("ALTER TABLE customer ADD nickname text");
    expect((await application.generate()).changes).toContain("+ Customer.nickname");
    expect(await typeErrors(application.cwd)).toBe("");
    expect(await application.run("generated")).toEqual(expected);
  });

  test.runIf(isFullRun)("moves to edition 3 with the one line of config", async () => {
    const application = await releasedApplication(name, "0.2");
    const folder = join(application.cwd, "entities");
    const exported = exportsOf(folder, ["index.ts"]);
    const { changes, safeguards } = await application.generate({ edition: 3 });
    expect(changes).toContain("~ edition: 2 -> 3");
    // Its visits have an integer that points at a bigint.
    expect(safeguards.map((use) => use.name)).toEqual(name.startsWith("typeorm") ? ["joinInSql"] : []);
    // Each transformer has a file of its own there, as docs/editions.md says.
    const program = readFileSync(join(application.cwd, "main.ts"), "utf8");
    writeFiles(application.cwd, {
      "main.ts": program.replace("typeorm/transformers.js", "typeorm/postgres-interval.js"),
    });
    expect(exportsOf(folder, ["index.ts"])).toEqual(expect.arrayContaining(exported));
    expect(await typeErrors(application.cwd)).toBe("");
    expect(await application.run("own")).toEqual(expected);
    expect(await application.run("generated")).toEqual(expected);
  });
});

test.runIf(isFullRun)("the examples of release 0.1 run unchanged", async () => {
  const cwd = userProject(readFiles(released("0.1", "examples")));
  async function output(script: string, warnings: unknown = "") {
    const { stdout, stderr, status } = await runTypeScript(script, cwd);
    expect({ status, stderr }).toEqual({ status: 0, stderr: warnings });
    return stdout;
  }
  await output("create-database.ts");
  const quickstart = await runCli(["generate", "shop.db", "--out", "quickstart/generated"], { cwd });
  expect(quickstart).toMatchObject({ status: 0 });
  for (const name of ["class-validator", "zod", "data-dictionary"]) {
    expect(await runCli(["generate"], { cwd: join(cwd, name) })).toMatchObject({ status: 0 });
  }
  expect(await output("quickstart/query.ts")).toBe(
    "Hill Farm grows Kale in clay\nHill Farm grows Radish in loam or sand\nRiver Nursery grows Sunflower in loam\n",
  );
  expect(await output("class-validator/check.ts")).toMatch(
    /^valid\nname must be shorter.*\nseason must be one of/,
  );
  expect(await output("zod/check.ts")).toMatch(
    /^(\{"id":\d,"growerId".*\n){3}A winter seed parses: false\n$/,
  );
  expect(await output("library/generate.ts", leftAloneWarnings)).toMatch(
    /^SQLite has 5 tables\nGrowerLicence, Seed, Soil, Supplier in \d+ files\n$/,
  );
  expect(readFiles(join(cwd, "data-dictionary/generated"))["dictionary.md"]).toContain("## grower_licences");
  expect(await typeErrors(cwd)).toBe("");
});

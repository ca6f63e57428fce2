import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { watch } from "../../src/api/watch.js";
import { generate, inspect, type GenerateOptions } from "../../src/index.js";
import { readManifest } from "../../src/sync/read-manifest.js";
import { addNickname, manifest, shop } from "../regeneration/project.js";
import { sabotage } from "../regeneration/sabotage.js";
import { runCli } from "../support/cli.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { replaced } from "../sync/samples.js";
import { released } from "./released-application.js";

async function project(edition?: 1 | 2) {
  const database = await temporaryDatabase("sqlite", shop);
  const out = scratchFolder();
  const options = { source: database.url, out, config: false } as const;
  const run = (more?: GenerateOptions) => generate({ ...options, ...more });
  const first = await run({ edition });
  const text = () => readFiles(out)[manifest]!;
  const rewrite = (change: (text: string) => string) => writeFiles(out, { [manifest]: change(text()) });
  return { database, out, options, run, first, text, rewrite, recorded: () => JSON.parse(text()) };
}

/** A folder that is up to date, with its manifest as the last release wrote them. */
async function projectOfFormat1() {
  const made = await project(1);
  made.rewrite((text) => replaced(text, [/"version": 2,\n {2}"settings": \{[^}]*\},/, '"version": 1,']));
  return made;
}

/** Less the one that every SQLite table gets. */
const codesOf = ({ warnings }: Awaited<ReturnType<typeof generate>>) =>
  warnings.map(({ code }) => code).filter((code) => code !== "typeorm-table-left-alone");

test("a new folder is of edition 3, and says so in a manifest of format 2", async () => {
  const { first, recorded } = await project();
  expect([first.edition, codesOf(first)]).toEqual([3, []]);
  expect(recorded()).toMatchObject({ version: 2, settings: { edition: 3 } });
});

test("the config beats the manifest, which then remembers it", async () => {
  const { run, recorded } = await project(1);
  expect(await run()).toMatchObject({ edition: 1, changed: false });
  expect(await run({ edition: 2, dryRun: true })).toMatchObject({ changed: true });
  expect(recorded().settings).toMatchObject({ edition: 1 });
  expect((await run({ edition: 2 })).changes[0]).toBe("~ edition: 1 -> 2");
  expect(await run()).toMatchObject({ edition: 2, changed: false });
});

describe("a manifest of format 1", () => {
  test("opens whole, as edition 1", () => {
    const path = released("0.1", "typeorm-schema/entities", manifest);
    const { files, state } = JSON.parse(readFileSync(path, "utf8"));
    expect(readManifest(path)).toEqual({
      settings: { edition: 1 },
      files: new Map(Object.entries(files)),
      state: { ...state, tables: { public: { customer: { covered: true }, visit: { covered: true } } } },
    });
  });

  test("does not trip --check, and becomes format 2 with the next change", async () => {
    const { database, out, run, text, recorded } = await projectOfFormat1();
    const before = text();
    expect(await runCli(["generate", database.url, "--out", out, "--check"])).toMatchObject({ status: 0 });
    expect(await run()).toMatchObject({ edition: 1, changed: false });
    expect(text()).toBe(before);
    await database.exec(addNickname);
    await run();
    expect(recorded()).toMatchObject({ version: 2, settings: { edition: 1 } });
  });

  test("keeps its edition through a run that is killed", async () => {
    const { database, out, run, recorded } = await projectOfFormat1();
    await database.exec(addNickname);
    const env = sabotage("renameSync", /customer\.ts$|customer\.schema\.ts$/, secondTime);
    expect((await runCli(["generate", database.url, "--out", out], { env })).signal).toBe("SIGKILL");
    expect(recorded().version).toBe(1);
    expect(await run()).toMatchObject({ edition: 1 });
    expect(recorded().settings).toMatchObject({ edition: 1 });
  });

  test("keeps it under --watch, which follows a manifest that changes meanwhile", async () => {
    const { database, options, rewrite } = await projectOfFormat1();
    const stop = new AbortController();
    const editions: number[] = [];
    const steps = [
      () => database.exec(addNickname),
      () => {
        rewrite((text) => replaced(text, ['"edition": 1', '"edition": 2']));
        return database.exec("DROP TABLE note");
      },
      () => stop.abort(),
    ];
    const watching = watch(
      { ...options, signal: stop.signal },
      {
        intervalSeconds: 0.01,
        onResult: ({ edition }) => void steps[editions.push(edition) - 1]!(),
        onProblem: (error) => stop.abort(error),
        onRecovery() {},
      },
    );
    await expect(watching).rejects.toThrow(/abort/);
    expect(editions).toEqual([1, 1, 2]);
  });
});

const secondTime =
  'if (globalThis.hasRenamed) process.kill(process.pid, "SIGKILL"); globalThis.hasRenamed = true;';

test("a first run that is killed leaves its edition to the next", async () => {
  const { url } = await temporaryDatabase("sqlite", shop);
  const cwd = scratchFolder({ "first.json": '{ "edition": 1 }' });
  const env = sabotage("renameSync", /\.ts$/, secondTime);
  expect((await runCli(["generate", url, "--config", "first.json"], { cwd, env })).signal).toBe("SIGKILL");
  expect(await generate({ source: url, cwd })).toMatchObject({ edition: 1, warnings: [] });
});

describe("--force on a damaged manifest keeps the edition", () => {
  test.each([
    ["format 1", projectOfFormat1, 1],
    ["edition 1", () => project(1), 1],
    ["edition 2", () => project(2), 2],
  ])("that a cut one of %s still gives", async (_, make, edition) => {
    const { run, rewrite, recorded } = await make();
    rewrite((text) => text.slice(0, 200));
    await expect(run()).rejects.toThrow("is damaged");
    expect(codesOf(await run({ force: true }))).toEqual(["manifest-replaced"]);
    expect(recorded().settings).toMatchObject({ edition });
  });

  test("that the files show, when nothing is left of it", async () => {
    const [older, newer] = [await project(1), await project(2)];
    for (const { rewrite } of [older, newer]) rewrite(() => "");
    const result = await older.run({ force: true });
    expect([result.edition, codesOf(result)]).toEqual([1, ["edition-assumed", "manifest-replaced"]]);
    expect(await newer.run({ force: true })).toMatchObject({ edition: 2 });
  });
});

test("a folder of edition 1 that has lost its manifest is adopted as it is", async () => {
  const { out, run } = await project(1);
  const before = readFiles(out);
  rmSync(join(out, manifest));
  expect(await run()).toMatchObject({ edition: 1, warnings: [{ code: "edition-assumed" }] });
  expect(readFiles(out)).toEqual(before);
});

test.each(["typeorm", "mikro-orm", "sequelize"] as const)(
  "a folder for %s that has lost its manifest keeps edition 2 or 3",
  async (target) => {
    const { url } = await temporaryDatabase("postgres", readFileSync(released("0.2", "schema.sql"), "utf8"));
    for (const edition of [2, 3] as const) {
      const options = { source: url, target, out: scratchFolder(), config: false } as const;
      await generate({ ...options, edition });
      const before = readFiles(options.out);
      rmSync(join(options.out, manifest));
      expect(await generate(options)).toMatchObject({ edition });
      expect(readFiles(options.out)).toEqual(before);
    }
  },
);

test("an edition that is not one is damage, and one that is newer is refused even with --force", async () => {
  const { run, rewrite } = await project();
  rewrite((text) => replaced(text, ['"edition": 3', '"edition": "two"']));
  await expect(run()).rejects.toThrow("it has no valid edition");
  rewrite((text) => replaced(text, ['"two"', "4"]));
  await expect(run({ force: true })).rejects.toThrow("has edition 4, from a newer Tablewright");
});

test("settings and fields that a later release may add to format 2 are passed over", async () => {
  const { run, rewrite } = await project();
  rewrite((text) =>
    replaced(text, ['"edition": 3', '"edition": 3, "later": true'], ['"hash"', '"later": 1, "hash"']),
  );
  expect(await run()).toMatchObject({ edition: 3, changed: false });
});

test("names follow the edition, in generate and in inspect", async () => {
  const { url } = await temporaryDatabase("sqlite", "CREATE TABLE note (الاسم_الكامل text PRIMARY KEY)");
  for (const [edition, name] of [
    [1, "الاسمالكامل"],
    [2, "الاسم_الكامل"],
  ] as const) {
    const options = { source: url, out: scratchFolder(), config: false, edition } as const;
    expect(JSON.stringify(await inspect(options))).toContain(`"name":"${name}"`);
    expect((await generate(options)).model.entities[0]!.properties[0]!.name).toBe(name);
  }
});

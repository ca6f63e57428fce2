import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tableName, typicalTables } from "../../bench/schemas.js";
import { runCli } from "../support/cli.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

/** Large enough for the second thread and the cache. */
async function largeProject(files: Record<string, string> = {}) {
  const database = await temporaryDatabase("sqlite", typicalTables("sqlite", 200).join("\n"));
  const cwd = scratchFolder(files);
  const env = { XDG_CACHE_HOME: join(cwd, "cache") };
  const run = (...flags: string[]) =>
    runCli(["generate", database.url, "--out", "out", "--verbose", ...flags], { cwd, env });
  return { database, cwd, run };
}

test("the second thread prints what the main one does, and all of it parses", async () => {
  const { cwd, run } = await largeProject({
    "alone.mjs": "export default { hooks: { format: (text) => text } };",
  });
  await run();
  // With a hook, the main thread prints and parses every file.
  expect(await run("--config", "alone.mjs", "--out", "alone")).toMatchObject({ status: 0 });
  const [shared, alone] = ["out", "alone"].map((name) => ({
    ...readFiles(join(cwd, name)),
    ".tablewright.json": "",
  }));
  expect(Object.keys(shared!).length).toBeGreaterThan(400);
  expect(shared).toEqual(alone);
});

test("a type of the user's that does not parse is refused in a large run too", async () => {
  const { cwd, run } = await largeProject({ "tablewright.config.json": '{ "types": { "date": "Array<" } }' });
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining("does not parse") });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test("the cache spares a run the normalizer, and hides no change", async () => {
  const { cwd, database, run } = await largeProject();
  const summary = ({ stdout }: { stdout: string }) =>
    stdout.split("\n").filter((line) => /entities|warning/.test(line));
  const first = await run();
  const cached = await run("--check");
  expect(cached.stderr).not.toContain("normalize");
  expect(cached.status).toBe(0);
  expect(summary(cached)).toEqual(summary(first));

  const before = readFiles(join(cwd, "out"));
  rmSync(join(cwd, "out/area0-meter.ts"));
  await run();
  expect(readFiles(join(cwd, "out"))).toEqual(before);

  expect((await run("--check", "--style", "decorators")).status).toBe(1);
  writeFiles(cwd, { "rename.json": '{ "tables": { "area0_meter": { "name": "Gauge" } } }' });
  expect((await run("--check", "--config", "rename.json")).stdout).toContain("+ Gauge");

  const [entry] = readdirSync(join(cwd, "cache/tablewright"));
  writeFiles(cwd, { [`cache/tablewright/${entry}`]: "{ damaged" });
  expect(await run()).toMatchObject({ status: 0, stderr: expect.stringContaining("normalize") });

  await database.exec(`ALTER TABLE ${tableName(7)} ADD COLUMN nickname text`);
  expect((await run()).stdout).toContain("+ Area0Meter.nickname");
});

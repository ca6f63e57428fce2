import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate, type Config } from "../../src/index.js";
import { start } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import { typeErrors } from "../support/user-project.js";

const example = fromRoot("examples/nestjs");

async function node(cwd: string, ...args: string[]) {
  const env = { DATABASE_URL: "shop.db", NO_COLOR: "1" };
  const { status, stdout, stderr } = await start(process.execPath, args, { cwd, env }).finished;
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

async function copyOfExample(config: Config, files: Record<string, string> = {}) {
  const checkout = scratchFolder();
  const cwd = join(checkout, "examples/nestjs");
  const filter = (path: string) => !/(node_modules|generated|dist|\.db)$/.test(path);
  cpSync(example, cwd, { recursive: true, filter });
  for (const path of ["node_modules", "presets", "examples/nestjs/node_modules"])
    symlinkSync(fromRoot(path), join(checkout, path), "junction");
  writeFiles(cwd, files);
  await node(cwd, "create-database.mjs");
  await generate({ cwd, ...config });
  return cwd;
}

const jest = "node_modules/jest/bin/jest.js";

// These need `npm ci` in the example's folder.
describe.runIf(isFullRun)("the NestJS example", () => {
  test("compiles, and passes its tests under Jest as CommonJS and under Vitest as ESM", async () => {
    const cwd = await copyOfExample({});
    expect(await typeErrors(cwd)).toBe("");
    expect(await node(cwd, jest, "--cacheDirectory", scratchFolder())).toMatch(/Tests: +5 passed, 5 total/);
    await node(cwd, "create-database.mjs");
    const vitest = ["node_modules/vitest/vitest.mjs", "run", "--no-cache", "--configLoader", "native"];
    expect(await node(cwd, ...vitest)).toMatch(/Tests +5 passed \(5\)/);
  });

  test("runs with decorators under the tsconfig.json of NestJS 10, also in TypeORM's command", async () => {
    const { compilerOptions } = JSON.parse(readFileSync(join(example, "tsconfig.json"), "utf8"));
    const older = { ...compilerOptions, target: "ES2021", module: "commonjs" };
    const files = {
      "tsconfig.json": JSON.stringify({ compilerOptions: older, "ts-node": { transpileOnly: true } }),
    };
    const cwd = await copyOfExample({ style: "decorators" }, files);
    const command = ["node_modules/typeorm/cli-ts-node-commonjs.js", "schema:log"];
    expect(await node(cwd, ...command, "-d", "src/generated/data-source.ts")).toContain("up to date");
    expect(await node(cwd, jest, "--cacheDirectory", scratchFolder())).toMatch(/Tests: +5 passed, 5 total/);
  });
});

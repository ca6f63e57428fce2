import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { start } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { shopFolder } from "../support/shop.js";

const example = fromRoot("examples/nestjs");

async function node(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = await start(process.execPath, args, { cwd }).finished;
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim().split("\n");
}

// These need `npm ci` in the example's folder.
test.runIf(isFullRun).each(["schema", "decorators"] as const)(
  "the NestJS example runs in %s style, with the generated data source and with forRoot and a glob",
  async (style) => {
    const checkout = shopFolder();
    const cwd = join(checkout, "nestjs");
    cpSync(example, cwd, { recursive: true, filter: (path) => !/(node_modules|generated|dist)$/.test(path) });
    symlinkSync(fromRoot("node_modules"), join(checkout, "node_modules"), "junction");
    symlinkSync(join(example, "node_modules"), join(cwd, "node_modules"), "junction");
    await generate({ cwd, style });
    await node(cwd, fromRoot("node_modules/typescript/bin/tsc"));

    const listing = (days: number) => [
      `Kale from Hill Farm: clay, ${days} days`,
      "Radish from Hill Farm: loam or sand, 25 days",
      "Sunflower from River Nursery: loam, unknown days",
    ];
    expect(await node(cwd, "--env-file=shop.env", "dist/main.js")).toEqual(listing(65));
    expect(await node(cwd, "--env-file=shop.env", "dist/main.js", "--plain")).toEqual(listing(70));
  },
);

test("the docs show the example's own module", () => {
  const module = readFileSync(join(example, "src/app.module.ts"), "utf8");
  expect(readFileSync(fromRoot("docs/adopting.md"), "utf8")).toContain(module);
});

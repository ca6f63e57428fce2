import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, start } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { builtPackage, readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { shopFolder } from "../support/shop.js";

/** A copy of the built package that a test may change, and its command. */
function installation() {
  const folder = scratchFolder();
  cpSync(builtPackage(), folder, { recursive: true, verbatimSymlinks: true });
  const cwd = shopFolder();
  const args = [join(folder, "dist/bin/tablewright.cjs"), "generate", "shop.db", "--out", "out"];
  return { folder, cwd, run: () => start(process.execPath, args, { cwd }).finished };
}

const codeIn = (folder: string) => ({ ...readFiles(folder), ".tablewright.json": "" });

test("the thread prints what the main one does with templates of the user's", async () => {
  const cwd = shopFolder();
  writeFiles(cwd, { "own/header.hbs": "{{!-- Mine, and as empty as the built-in one. --}}" });
  expect(await runCli(["generate", "shop.db", "--out", "thread"], { cwd })).toMatchObject({ status: 0 });
  const own = await runCli(["generate", "shop.db", "--out", "main", "--templates", "own"], { cwd });
  expect(own).toMatchObject({ status: 0 });
  expect(codeIn(join(cwd, "thread"))).toEqual(codeIn(join(cwd, "main")));
});

test.runIf(availableParallelism() > 1).for([
  ['throw new Error("out of ink");', "out of ink"],
  ["process.exit(3);", "it ended with status 3"],
])("a run fails and writes nothing if the thread dies of %s", async ([code, reason]) => {
  const { folder, cwd, run } = installation();
  appendFileSync(join(folder, "dist/bin/printing-worker.cjs"), code!);
  const message = `The thread that prints the files failed: ${reason}`;
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.runIf(isFullRun)("a type of the user's that does not parse is refused", async () => {
  const cwd = shopFolder();
  writeFiles(cwd, { "tablewright.config.json": '{ "types": { "integer": "Array<" } }' });
  const result = await runCli(["generate", "shop.db", "--out", "out"], { cwd });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("does not parse") });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test.runIf(isFullRun)("another build of the same version leaves no stale output", async () => {
  const { folder, cwd, run } = installation();
  const replace = (path: string, old: string, text: string) => {
    const code = readFileSync(join(folder, path), "utf8");
    expect(code).toContain(old);
    writeFileSync(join(folder, path), code.replace(old, text));
  };
  const classText = () => readFileSync(join(cwd, "out/seed.ts"), "utf8");
  await run();
  expect(classText()).toMatch(/^ {2}id!/m);

  for (const path of ["render/print-module.js", "bin/tablewright.cjs", "bin/printing-worker.cjs"]) {
    replace(`dist/${path}`, "IndentationText.TwoSpaces", "IndentationText.FourSpaces");
  }
  await run();
  expect(classText()).toMatch(/^ {4}id!/m);

  replace("templates/entity.hbs", "{{code~}}", "// Upgraded\n{{code~}}");
  await run();
  expect(classText()).toContain("// Upgraded");
});

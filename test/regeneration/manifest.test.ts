import { rmSync } from "node:fs";
import { check, format } from "prettier";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { isFullRun } from "../support/full-run.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import { flavours, folderOf } from "./folder.js";
import { gitIn } from "./history.js";
import { addNickname, manifest } from "./project.js";

describe.each(isFullRun ? flavours : flavours.slice(0, 1))("$target, $style", (flavour) => {
  test("a plain run keeps the target and style, also from a manifest of format 1", async () => {
    const folder = await folderOf(flavour);
    const plain = () => generate({ source: folder.database.url, out: folder.out, config: false });
    expect(await plain()).toMatchObject({ ...flavour, changed: false });
    const { files, state } = JSON.parse(folder.read(manifest));
    writeFiles(folder.out, { [manifest]: JSON.stringify({ version: 1, files, state }) });
    expect(await plain()).toMatchObject(flavour);
  });

  test("two branches that each add a table merge in git", async () => {
    const folder = await folderOf(flavour);
    const git = gitIn(folder.out);
    const create = (name: string) => `CREATE TABLE ${name} (id integer PRIMARY KEY, title text)`;
    git.commit();
    git("switch", "--quiet", "--create", "theirs");
    await folder.migrate(create("label"));
    git.commit();
    git("switch", "--quiet", "main");
    await folder.migrate(`DROP TABLE label; ${create("product")}`);
    git.commit();
    expect(git.merge("theirs")).toEqual([]);
    await folder.database.exec(create("label"));
    expect(await folder.run()).toMatchObject({ changed: false });
  });

  test("the manifest passes prettier --check", async () => {
    const folder = await folderOf(flavour);
    await folder.run({ naming: { stripPrefixes: ["tbl_", "t_"] } });
    for (const printWidth of [80, 120])
      expect(await check(folder.read(manifest), { parser: "json", printWidth })).toBe(true);
  });
});

test("the manifest keeps the indentation that the project's formatter gave it", async () => {
  const folder = await folderOf();
  const options = { parser: "json", useTabs: true };
  writeFiles(folder.out, { [manifest]: await format(folder.read(manifest), options) });
  await folder.migrate(addNickname);
  expect(await check(folder.read(manifest), options)).toBe(true);
});

test("a plain run keeps the templates, and says so when they are gone", async () => {
  const folder = await folderOf();
  const templates = scratchFolder({ "header.hbs": "// Ours\n" });
  await folder.run({ templates });
  expect(await folder.run()).toMatchObject({ templates, changed: false });

  const recorded = folder.read(manifest);
  writeFiles(folder.out, { [manifest]: JSON.stringify({ version: 1, files: JSON.parse(recorded).files }) });
  expect(await folder.refused()).toMatch(/generated with templates of your own[^]*--templates/);
  writeFiles(folder.out, { [manifest]: recorded });

  rmSync(templates, { recursive: true });
  expect(await folder.refused()).toContain("which is gone");
  await folder.run({ force: true });
  expect(folder.read("customer.ts")).not.toContain("// Ours");
});

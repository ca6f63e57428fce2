import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, snapshot, type GenerateOptions } from "../../src/index.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { shopFolder } from "../support/shop.js";
import { replaced, type Replacement } from "../sync/samples.js";
import { syncFolder } from "../sync/sync-folder.js";

const keywords = "Data Source=shop.db";
const parser = ["support/connection/connection-string.ts", "support/connection/sqlite.ts"];

function project(own: Record<string, string> = {}) {
  const cwd = shopFolder(own);
  const out = join(cwd, "out");
  const files = () => readFiles(out);
  return {
    cwd,
    out,
    files,
    run: (source: string, more?: GenerateOptions) => generate({ cwd, out, source, ...more }),
    parserFiles: () => Object.keys(files()).filter((path) => /connection|database-url/.test(path)),
    edit: (path: string, ...replacements: Replacement[]) =>
      writeFiles(out, { [path]: replaced(files()[path]!, ...replacements) }),
  };
}

test.each(["typeorm", "mikro-orm", "sequelize"] as const)(
  "%s gets a parser only for a string that needs one, and another string later changes nothing",
  async (target) => {
    for (const [first, expected] of [
      ["shop.db", []],
      [keywords, parser],
    ] as const) {
      const { cwd, run, parserFiles } = project();
      await run(first, { target });
      expect(parserFiles()).toEqual(expected);
      await snapshot("shop.json", { cwd, source: "shop.db" });
      for (const source of ["sqlite:shop.db", keywords, "shop.json"]) {
        expect(await run(source, { target, dryRun: true })).toMatchObject({ changed: false });
      }
    }
  },
);

test("the parser goes with the data source that imported it, and leaves no empty folder", async () => {
  const { out, run, parserFiles } = project();
  expect((await run(keywords)).changes.filter((line) => line.includes("support"))).toHaveLength(1);
  rmSync(join(out, "data-source.ts"));
  const { changes } = await run("shop.db");
  expect(changes).toEqual(["+ data-source.ts", expect.stringMatching(/^[-~] support\/: 2 files deleted$/)]);
  expect(existsSync(join(out, "support/connection"))).toBe(false);

  writeFiles(out, { "data-source.ts": "export { connectionOptions } from './support/connection/sqlite'\n" });
  await run("shop.db");
  expect(parserFiles()).toEqual(parser);
});

test("edition 1 has database-url.ts with any string, and edition 2 while the data source imports it", async () => {
  const { run, parserFiles } = project();
  await run("shop.db", { edition: 1 });
  expect(parserFiles()).toEqual(["database-url.ts", ...parser]);
  await run("shop.db", { edition: 2 });
  expect(parserFiles()).toEqual(["database-url.ts", ...parser]);
});

test("a template of the data source that imports database-url.ts gets it", async () => {
  const template = 'export { connectionOptions } from "./database-url.js";\n';
  const { run, parserFiles } = project({ "templates/data-source.hbs": template });
  await run("shop.db", { templates: "templates" });
  expect(parserFiles()).toEqual(["database-url.ts", ...parser]);
});

test("support files get the header, and keep their edits when it changes", async () => {
  const { cwd, run, files, edit } = project({ "templates/header.hbs": "// First, in {{file}}\n" });
  await run(keywords, { templates: "templates" });
  edit(parser[1]!, ["process.cwd()", '"/srv"']);
  writeFiles(cwd, { "templates/header.hbs": "// Second, in {{file}}\n" });
  await run(keywords, { templates: "templates" });
  for (const path of parser) expect(files()[path]!.split("\n")[0]).toBe(`// Second, in ${path}`);
  expect(files()[parser[1]!]).toContain('"/srv"');
});

test("a new version of a support file merges with an edit, and takes one line of the report", async () => {
  const folder = scratchFolder();
  const version = (count: number) =>
    `export const a = ${count};\n\nexport const b = ${count};\n\nexport const c = 0;\n`;
  const both = (text: string) => ({ "support/one.ts": text, "support/two.ts": text });
  expect((await syncFolder(folder, both(version(1)))).report).toEqual(["+ support/: 2 files created"]);
  const mine: Replacement = ["c = 0", "c = 9"];
  writeFiles(folder, { "support/one.ts": replaced(version(1), mine) });
  const { report } = await syncFolder(folder, both(version(2)));
  expect(report).toEqual(["~ support/: 2 files updated", "kept c"]);
  expect(readFiles(folder)["support/one.ts"]).toBe(replaced(version(2), mine));
});

test("support code that is no longer generated stays for as long as something imports it", async () => {
  const folder = scratchFolder();
  await syncFolder(folder, {
    "Note.ts": "export class Note {}\n",
    "support/a.ts": 'export { b as a } from "./b.js";\n',
    "support/b.ts": "export const b = 1;\n",
    "support/c.ts": "export const c = 1;\n",
  });
  writeFiles(folder, { "mine/own.ts": 'export { a } from "../support/a.js";\n' });
  const rest = { "Note.ts": "export class Note {}\n" };
  expect((await syncFolder(folder, rest)).report).toEqual([
    "~ support/: 1 file deleted",
    "kept support/a.ts: no longer generated, but mine/own.ts imports it",
    "kept support/b.ts: no longer generated, but support/a.ts imports it",
  ]);
  expect((await syncFolder(folder, rest)).changesFiles).toBe(false);
  rmSync(join(folder, "mine/own.ts"));
  expect((await syncFolder(folder, rest)).report).toEqual(["- support/: 2 files deleted"]);
  expect(existsSync(join(folder, "support"))).toBe(false);
});

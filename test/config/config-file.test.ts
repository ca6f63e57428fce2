import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { expect, test } from "vitest";
import { generate, type Config, type Model } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { casesOfRun, isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { readFiles, writeFiles } from "../support/scratch.js";
import { shopFolder } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { typeErrors, userProject } from "../support/user-project.js";

const config = { source: "shop.db", out: "models", tables: { soils: { name: "Térre" } } };
const json = JSON.stringify(config, null, 2);
const windows = (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
const typed = `import { defineConfig, type Config } from "tablewright";\nconst config: Config = ${json};\nexport default defineConfig(config);\n`;

const configFiles: [string, string | Buffer][] = [
  ["ts", typed],
  ["ts", Buffer.from(windows(typed), "utf16le")],
  ["mjs", `export default await Promise.resolve(${json});`],
  ["js", `module.exports = ${json};`],
  ["json", json],
  ["json", windows(json)],
  ["json", Buffer.from(windows(json), "utf16le")],
  ["json", `// ours\n${json.replace(/\n\}$/, ", /* end */\n}")}`],
];

test.each(casesOfRun(configFiles, 1, 7))(
  "a .%s config is found and read (%#)",
  async (extension, content) => {
    const cwd = shopFolder({ [`tablewright.config.${extension}`]: content });
    expect(await runCli(["generate", "--quiet"], { cwd })).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect(readFiles(join(cwd, "models"))["index.ts"]).toContain("Térre");
  },
);

test.runIf(isFullRun)("paths start at the config file, and flags beat it", async () => {
  const cwd = shopFolder({
    "db/mine.json": JSON.stringify({
      source: "../shop.db",
      out: "models",
      style: "decorators",
      templates: "t",
      helpers: "h.mjs",
    }),
    "db/t/header.hbs": "// {{owner}}\n",
    "db/h.mjs": 'export const owner = () => "ours";',
  });
  await generate({ cwd, config: "db/mine.json" });
  expect(readFiles(join(cwd, "db/models"))["soil.ts"]).toMatch(/^\/\/ ours\n[^]*@Entity/);
  await runCli(["generate", "--config", "db/mine.json", "--out", "flags", "--style", "schema"], { cwd });
  expect(readFiles(join(cwd, "flags"))).toHaveProperty(["soil.schema.ts"]);
});

test.each(
  [
    ['{ "exlude": [] }', 'exlude: unknown key. Did you mean "exclude"?'],
    [
      '{ "tables": { "a b": { "columns": { "c": { "nmae": "d" } } } } }',
      'tables["a b"].columns.c.nmae: unknown key. Did you mean "name"?',
    ],
    [
      '{ "inheritance": [{ "strategy": "table-per-type", "table": "a", "subtype": [] }] }',
      'inheritance[0].subtype: unknown key. Did you mean "subtypes"?',
    ],
    ['{ "style": "decorator" }', 'style: expected one of "schema"|"decorators"'],
    ['{ "target": "prisma" }', 'target: expected "typeorm"'],
    ['{ "include": "seeds" }', "include: expected array"],
    ['{ "hooks": { "model": "a.js" } }', "hooks.model: expected a function"],
    ["[]", "the top level: expected object"],
    ["", "tablewright.config.json:1:1: not valid JSON"],
    ["{\n  'out': 1\n}", "tablewright.config.json:2:3: not valid JSON"],
    ['{ "out": "a",\n"out": "b" }', 'tablewright.config.json:2: the key "out" is given twice'],
    [
      `{\n"types": ${"[".repeat(20_000)}`,
      "tablewright.config.json:2: it is nested more than 100 levels deep",
    ],
    [`${'{"a":'.repeat(20_000)}1${"}".repeat(20_000)}`, "json:1: it is nested more than 100 levels deep"],
    [" ".repeat(16 * 1024 * 1024 + 1), "larger than the limit of 16 MiB"],
  ].map(([content, message]) => [message!, content!]),
)("refuses a config with: %s", async (message, content) => {
  const cwd = shopFolder({ "tablewright.config.json": content });
  await expect(generate({ cwd, source: "shop.db" })).rejects.toThrow(message);
});

test.each([
  [{ tables: { sedes: {} } }, /sedes[^]*Did you mean "seeds"/],
  [{ tables: { seeds: { columns: { saeson: false } } } }, /saeson[^]*Did you mean "season"/],
])("an unknown table or column suggests the nearest (%#)", async (content, message) => {
  const cwd = shopFolder({ "tablewright.config.json": JSON.stringify(content) });
  expect(await runCli(["generate", "shop.db"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  ["ts", 'export default { source: "postgres://app:hunter22@db/shop" oops };'],
  ["json", '{ "source": "postgres://app:hunter22@db/shop" oops }'],
  ["json", '{ "target": "postgres://app:hunter22@db/shop" }'],
])("a broken .%s config is named without its password", async (extension, content) => {
  const cwd = shopFolder({ [`tablewright.config.${extension}`]: content });
  const { status, stderr } = await runCli(["generate", "--verbose"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain(`tablewright.config.${extension}`);
  expect(stderr).not.toContain("hunter22");
});

test("a script that is nested thousands deep is refused in plain words", async () => {
  const deep = `export default ${"{a:".repeat(20_000)}1${"}".repeat(20_000)};`;
  const cwd = shopFolder({ "tablewright.config.ts": deep });
  await expect(generate({ cwd })).rejects.toThrow("tablewright.config.ts: it is nested too deeply");
});

test("two config files, or a missing one, are an error", async () => {
  const cwd = shopFolder({ "tablewright.config.json": "{}", "tablewright.config.mjs": "" });
  await expect(generate({ cwd })).rejects.toThrow("more than one config file");
  await expect(generate({ cwd, config: "gone.ts" })).rejects.toThrow("gone.ts does not exist");
});

test("renames, naming rules, type overrides and omissions give code that compiles", async () => {
  const cwd = userProject({
    "tsconfig.json": readFileSync(fromRoot("examples/tsconfig.json")),
    "types.ts": "export type Days = 25 | 60;",
  });
  await generate({
    cwd,
    source: join(shopFolder(), "shop.db"),
    out: "out",
    naming: { fileCase: "pascal", fileSuffix: ".entity" },
    tables: {
      growers: { navigations: { seeds: "catalogue", growerLicence: false } },
      seeds: {
        columns: {
          name: { name: "title" },
          season: false,
          days_to_harvest: { type: { type: "Days", from: "../types.js" } },
        },
      },
      seed_soils: { link: "entity" },
    },
  });
  const files = readFiles(join(cwd, "out"));
  expect(files["Seed.entity.ts"]).toMatch(
    /import type \{ Days \} from "..\/types.js"[^]*title!: string;\s+daysToHarvest!: Days \| null/,
  );
  expect(files["Seed.entity.ts"]).not.toContain("season");
  expect(files["Grower.entity.ts"]).toContain("catalogue");
  expect(files["Grower.entity.ts"]).not.toContain("Licence");
  expect(files).toHaveProperty(["SeedSoil.entity.ts"]);
  expect(await typeErrors(cwd)).toBe("");
});

test("hooks adjust the model and format each file", async () => {
  const cwd = shopFolder();
  const hooks: Config["hooks"] = {
    model: (model) => ({
      ...model,
      entities: model.entities.map((entity) => ({
        ...entity,
        table: { ...entity.table, comment: "From the hook." },
      })),
    }),
    format: (text, filepath) => format(text, { filepath, singleQuote: true, useTabs: true }),
  };
  const options = { cwd, source: "shop.db", out: "out", hooks };
  await generate(options);
  expect(readFiles(join(cwd, "out"))["soil.ts"]).toMatch(/from '\.\/seed\.js'[^]*From the hook\.[^]*\n\tid!/);
  expect((await generate(options)).changed).toBe(false);
});

test.each([
  [{ model: () => undefined }, "hooks.model failed: it must return the model"],
  [
    { model: (model: Model) => ({ ...model, entities: model.entities.slice(1) }) },
    "refers to Grower, which is not in the model",
  ],
  [{ format: () => undefined }, "it must return the text"],
  [{ format: () => Promise.reject(new Error("no parser")) }, "failed: no parser"],
])("a faulty hook is named, and nothing is written (%#)", async (hooks, message) => {
  const cwd = shopFolder();
  await expect(generate({ cwd, source: "shop.db", hooks } as Config)).rejects.toThrow(message);
  expect(existsSync(join(cwd, "src"))).toBe(false);
});

test("init writes a config that works and type-checks, also with its examples switched on", async () => {
  const cwd = userProject({ "tsconfig.json": readFileSync(fromRoot("examples/tsconfig.json")) });
  expect(await runCli(["init"], { cwd })).toMatchObject({ status: 0 });
  expect(await runCli(["init"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("exists already"),
  });
  expect(await runCli(["generate", join(shopFolder(), "shop.db")], { cwd })).toMatchObject({ status: 0 });
  const starter = readFileSync(join(cwd, "tablewright.config.ts"), "utf8");
  const switchedOn = starter.replace(/^ {2}\/\/ (?=\s*(\w+: .*[{,]|\},)$)/gm, "  ");
  expect(switchedOn).toContain("\n  inheritance: [");
  writeFiles(cwd, { "all.ts": switchedOn });
  expect(await typeErrors(cwd)).toBe("");
});

test("the library refuses an option that it does not know", async () => {
  await expect(generate({ dryrun: true } as Config)).rejects.toThrow(
    'dryrun: unknown key. Did you mean "dryRun"?',
  );
});

test("an unknown table is an error beside an empty schema, and none in a schema that is not read", async () => {
  const { url } = await temporaryDatabase(
    "postgres",
    "CREATE SCHEMA a; CREATE SCHEMA b; CREATE TABLE a.shop (id int PRIMARY KEY); CREATE TABLE b.item (id int PRIMARY KEY)",
  );
  const options = { cwd: shopFolder(), source: url, dryRun: true };
  await expect(generate({ ...options, tables: { warehouse: {} } })).rejects.toThrow("there is no table");
  const narrowed = await generate({ ...options, schemas: ["a"], tables: { "b.item": { name: "Thing" } } });
  expect(narrowed.model.entities.map(({ name }) => name)).toEqual(["Shop"]);
});

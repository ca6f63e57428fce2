import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate, snapshot, type GenerateOptions } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { corpusSchema, fixture } from "../support/schemas.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { alterShop, shopFolder } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { runTypeScript, typeErrors } from "../support/user-project.js";
import { presetProject, targets } from "./preset-project.js";

test("eject copies presets, and names the nearest to one that it lacks", async () => {
  const cwd = scratchFolder();
  const { stdout } = await runCli(["eject", "header", "--preset", "zod", "--preset", "nestjs"], { cwd });
  expect(stdout).toContain("zod @nestjs/swagger class-transformer class-validator");
  const names = Object.keys(readFiles(join(cwd, "templates")));
  expect(names).toEqual(expect.arrayContaining(["header.hbs", "zod/_field.hbs", "dto/_input.hbs"]));
  expect(names).not.toContain("entity.hbs");
  expect(await runCli(["eject", "--preset", "nest"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("nestjs"),
  });
});

const library = `
  CREATE TABLE people (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL CHECK (kind IN ('author', 'reader')),
    name VARCHAR(3) NOT NULL,
    email TEXT,
    shelf INTEGER NOT NULL DEFAULT 1,
    password TEXT,
    revision INTEGER NOT NULL
  );
  CREATE TABLE cards (person_id INTEGER PRIMARY KEY REFERENCES people, number TEXT NOT NULL);
  CREATE TABLE copies (book INTEGER NOT NULL, copy INTEGER NOT NULL, PRIMARY KEY (book, copy));
  CREATE TABLE loans (
    id INTEGER PRIMARY KEY, book INTEGER NOT NULL, copy INTEGER NOT NULL, FOREIGN KEY (book, copy) REFERENCES copies
  );
  CREATE VIEW names AS SELECT name FROM people;`;

test("the zod preset follows nulls, defaults, keys, roles and hidden columns", async () => {
  const { url: source } = await temporaryDatabase("sqlite", library);
  const cwd = presetProject(["zod"], {
    "src/main.ts": `
      import type { z } from "zod";
      import { CardInsertSchema, CardUpdateSchema } from "./entities/zod/card.js";
      import * as names from "./entities/zod/name.js";
      import { PersonInsertSchema, PersonRowSchema, PersonUpdateSchema } from "./entities/zod/person.js";
      const refused = (schema: z.ZodType, value: object) => schema.safeParse(value).error?.issues.map(({ path }) => path[0]);
      const schemas = [PersonRowSchema, PersonInsertSchema, CardInsertSchema, CardUpdateSchema];
      console.log(JSON.stringify([
        ...schemas.map(({ shape }) => Object.keys(shape)),
        Object.keys(names),
        refused(PersonInsertSchema, {}),
        refused(CardInsertSchema, { number: "1" }),
        refused(PersonUpdateSchema, { kind: "other", name: "Long", email: null, shelf: null }),
        refused(PersonRowSchema, { id: 1, kind: "author", name: "Long", shelf: 1, revision: 1 }),
      ]));`,
  });
  const columns = { "*.password": { hidden: true }, "*.revision": { role: "version" } } as const;
  await generate({ cwd, source, templates: "templates", columns });
  const { stdout, stderr } = await runTypeScript("src/main.ts", cwd);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual([
    ["id", "kind", "name", "email", "shelf", "revision"],
    ["kind", "name", "email", "shelf", "password"],
    ["personId", "number"],
    ["number"],
    ["NameRowSchema"],
    ["kind", "name"],
    ["personId"],
    ["kind", "name", "shelf"],
    ["email"],
  ]);
});

test.each(targets)(
  "a subclass of %s has the fields of its parent, less the discriminator",
  async (target) => {
    const { url: source } = await temporaryDatabase("sqlite", library);
    const cwd = presetProject(["zod"]);
    const subclasses = { Author: { value: "author", columns: ["email"] }, Reader: { value: "reader" } };
    const inheritance = [
      { strategy: "table-per-hierarchy", table: "people", discriminator: "kind", subclasses },
    ] as const;
    await generate({ cwd, source, target, templates: "templates", inheritance });
    const files = readFiles(join(cwd, "src/entities"));
    const inserted = (path: string) => files[path]!.split("InsertSchema")[1]!.match(/(?<=^ {2})\w+/gm);
    expect(inserted("zod/author.ts")).toEqual(["name", "shelf", "password", "revision", "email"]);
    expect(files["zod/person.ts"]).toContain("PersonInsertSchema.omit({ kind: true })");
  },
);

test("the run names the fields that MikroORM takes only through a navigation", async () => {
  const { url: source } = await temporaryDatabase("sqlite", library);
  const cwd = presetProject(["zod"]);
  const { warnings } = await generate({ cwd, source, target: "mikro-orm", templates: "templates" });
  expect(warnings.filter(({ code }) => code === "field-not-assignable")).toMatchObject([{ object: "Loan" }]);
  expect(readFiles(join(cwd, "src/entities"))["zod/card.ts"]).toContain(
    "CardInsertSchema.omit({ person: true })",
  );
});

test("edits to the files of a preset are kept when the schema changes", async () => {
  const cwd = shopFolder();
  await runCli(["eject", "--preset", "nestjs", "--preset", "zod"], { cwd });
  const out = join(cwd, "src/entities");
  const run = () => generate({ cwd, source: "shop.db", templates: "templates" });
  await run();
  const before = readFiles(out);
  writeFiles(out, {
    "dto/soil.dto.ts": before["dto/soil.dto.ts"]!.replace(
      "@MaxLength(20)",
      "@MaxLength(20)\n  @IsAlpha()",
    ).replace("IsString,", "IsAlpha, IsString,"),
    "zod/soil.ts": before["zod/soil.ts"]!.replace(".max(20)", ".min(2).max(20)"),
  });
  alterShop(cwd, "ALTER TABLE soils ADD tested_on DATE");
  expect((await run()).warnings.map(({ object }) => object).join()).not.toMatch(/dto|zod/);
  const after = readFiles(out);
  expect(after["dto/soil.dto.ts"]).toMatch(/import { IsDay }[^]*@IsAlpha\(\)[^]*@IsDay\(\)\n {2}testedOn\?/);
  expect(after["zod/soil.ts"]).toMatch(/\.min\(2\)\.max\(20\),\n {2}testedOn: z\.iso\.date/);
  expect((await run()).changed).toBe(false);
});

describe.runIf(isFullRun)("on large and odd schemas", () => {
  const own = (type: string) => ({ type: { type, from: "../types.js" } });
  const cases = (): [string, "postgres" | "mysql" | "sqlite", string, GenerateOptions?][] => [
    ["pagila", "postgres", corpusSchema("pagila", "postgres"), { enums: "enum" }],
    ["hostile", "postgres", fixture("hostile-names", "postgres"), { naming: { fileSuffix: ".entity" } }],
    ["postgres-types", "postgres", fixture("all-types", "postgres")],
    ["mysql-types", "mysql", fixture("all-types", "mysql")],
    ["sqlite-types", "sqlite", fixture("all-types", "sqlite")],
    [
      "overrides",
      "postgres",
      fixture("presets", "postgres"),
      { columns: { "items.settings": own("Setting[]"), "items.note": own("Note") } },
    ],
  ];

  // It loads every file, and has Swagger describe every class.
  const program = `
    import { readdirSync } from "node:fs";
    import { Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { DocumentBuilder, SwaggerModule } from "@nestjs/swagger";
    const extraModels = [];
    for (const path of readdirSync("src", { recursive: true, encoding: "utf8" })) {
      const exports = /\\/(dto|zod)\\/.*\\.ts$/.test(path) ? await import(\`./\${path}\`) : {};
      if (path.endsWith(".dto.ts")) extraModels.push(...Object.values<() => void>(exports));
    }
    @Module({}) class Empty {}
    const app = await NestFactory.create(Empty, { logger: ["error"] });
    const { components } = SwaggerModule.createDocument(app, new DocumentBuilder().build(), { extraModels });
    console.log(Object.keys(components?.schemas ?? {}).join(" "));`;

  test("the output of both presets compiles and loads, for each ORM", async () => {
    const sources = scratchFolder();
    for (const [name, engine, script] of cases())
      await snapshot(join(sources, `${name}.json`), (await temporaryDatabase(engine, script)).url);
    for (const target of targets) {
      const types = "export interface Setting { on: boolean }\nexport type Note = `note ${string}`;";
      const cwd = presetProject(["nestjs", "zod"], { "src/types.ts": types, "src/main.ts": program });
      for (const [name, , , options] of cases()) {
        const source = join(sources, `${name}.json`);
        await generate({ cwd, source, target, out: `src/${name}`, templates: "templates", ...options });
      }
      expect(await typeErrors(cwd), target).toBe("");
      const { stdout, stderr } = await runTypeScript("src/main.ts", cwd);
      expect(stderr).toBe("");
      expect(stdout.split(/\s/)).toEqual(expect.arrayContaining(["UpdateFilmDto", "CreateHostileDto"]));
    }
  });
});

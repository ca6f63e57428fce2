import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { generate } from "../../../src/index.js";
import { withSession } from "../../conformance/conform.js";
import { has7, mikroOrm6, mikroOrm7, runtimeOf7 } from "../../conformance/mikro-orm/adapter.js";
import { takeTurns } from "../../conformance/mikro-orm/runs.js";
import { compile, generateProject } from "../../conformance/project.js";
import { runCli, start } from "../../support/cli.js";
import { createDatabase } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { readFiles, writeFiles } from "../../support/scratch.js";
import { alterShop, shopFolder } from "../../support/shop.js";

describe.each(["schema", "decorators"] as const)("%s style", (style) => {
  async function run(cwd: string, templates?: string) {
    await generate({ cwd, source: "shop.db", out: "out", target: "mikro-orm", style, templates });
    return readFiles(join(cwd, "out"));
  }

  test("each slot lands in its place", async () => {
    const cwd = shopFolder({
      "templates/header.hbs": "// {{file}} for {{target}}\n",
      "templates/imports.hbs": 'import { Audit, Field, Link } from "audit";\n',
      "templates/class-decorators.hbs": "@Audit({{stringLiteral entity.table.name}})\n",
      "templates/property-decorators.hbs": "@Field({{stringLiteral property.type}})\n",
      "templates/navigation-decorators.hbs": "@Link({{stringLiteral navigation.kind}})\n",
      "templates/class-members.hbs": "columnCount(): number {\n  return {{entity.properties.length}};\n}\n",
    });
    const files = await run(cwd, "templates");
    const seed = files["seed.ts"];
    expect(files["grower-licence.ts"]).toMatch(/@Field\("number"\)\n {2}get growerId\(\)/);
    expect(seed).toMatch(/^\/\/ seed\.ts for mikro-orm\n[^]*import \{ Audit, Field, Link } from "audit";/);
    expect(seed).toContain('@Audit("seeds")\nexport class Seed {');
    expect(seed).toContain('@Field("number | null")\n  daysToHarvest!: number | null;');
    expect(seed).toContain('@Link("many-to-many")\n  readonly soils = new Collection<Soil>(this);');
    expect(seed).toContain("columnCount(): number {\n    return 5;");
  });

  test("edits stay when the schema changes", async () => {
    const cwd = shopFolder();
    const first = await run(cwd);
    const mapping = style === "schema" ? "grower-licence.schema.ts" : "grower-licence.ts";
    const method = "  label(): string {\n    return this.number;\n  }\n";
    const edited: Record<string, string> = {
      ...first,
      "grower-licence.ts": first["grower-licence.ts"]!.replace(/}\n$/, `\n${method}}\n`),
      "orm-options.ts": first["orm-options.ts"]!.replace("= [];", '= ["seeds"];'),
    };
    edited[mapping] = edited[mapping]!.replace('{ type: "text" }', '{ type: "text", hidden: true }');
    writeFiles(join(cwd, "out"), edited);
    alterShop(cwd, "ALTER TABLE grower_licences ADD soil_id INTEGER REFERENCES soils");

    const second = await run(cwd);
    expect(second["grower-licence.ts"]).toContain(method);
    expect(second["grower-licence.ts"]).toMatch(/soil\?: (Rel<Soil>|Soil) \| null;/);
    expect(second[mapping]).toContain('{ type: "text", hidden: true }');
    expect(second[mapping]).toContain('inversedBy: "growerLicences"');
    expect(second["orm-options.ts"]).toContain('["seeds"]');
    expect(await run(cwd)).toEqual(second);
  });
});

test.runIf(isFullRun)("the version is the installed one, else 7, and another major is refused", async () => {
  async function generateWith(version?: string) {
    const installed = { "node_modules/@mikro-orm/core/package.json": JSON.stringify({ version }) };
    const cwd = shopFolder(version ? installed : {});
    const { status, stderr } = await runCli(
      ["generate", "shop.db", "--target", "mikro-orm", "--out", "out"],
      { cwd },
    );
    const path = join(cwd, "out/data-source.ts");
    return existsSync(path) ? readFileSync(path, "utf8") : `${status} ${stderr}`;
  }
  expect(await generateWith("6.6.16")).toContain('"@mikro-orm/better-sqlite"');
  expect(await generateWith()).toContain('"@mikro-orm/sqlite"');
  expect(await generateWith("5.9.8")).toMatch(/^2 [^]*MikroORM 5\.9\.8 is not supported[^]*6\.6 or 7/);
});

const notes = `
CREATE TABLE folder (code varchar(8) PRIMARY KEY, name text NOT NULL);
CREATE TABLE note (
  id serial PRIMARY KEY,
  folder_code varchar(8) NOT NULL REFERENCES folder,
  title text NOT NULL,
  body text,
  state text NOT NULL DEFAULT 'new' CHECK (state IN ('new', 'done')),
  settings jsonb NOT NULL DEFAULT '{}',
  written_at timestamptz NOT NULL DEFAULT now()
);
CREATE TABLE audit (id integer PRIMARY KEY);`;

async function notesDatabase() {
  const database = await createDatabase("postgres", notes);
  onTestFinished(() => database.drop());
  return database;
}

const usage = `
import type { EntityManager } from "@mikro-orm/core";
import { Folder, Note } from "./index.js";

export function use(em: EntityManager): Date {
  const folder = em.getReference(Folder, "inbox");
  const note = em.create(Note, { folder, title: "enough" });
  note.state = "done";
  note.settings = { pinned: true };
  note.writtenAt = new Date();
  // @ts-expect-error The title has no default.
  em.create(Note, { folder });
  // @ts-expect-error The column does not stand for its relation.
  em.create(Note, { folderCode: "inbox", title: "lost" });
  // @ts-expect-error The relation writes the column.
  note.folderCode = "other";
  // @ts-expect-error The check allows no such state.
  note.state = "lost";
  // @ts-expect-error The key is a string.
  em.getReference(Folder, 1);
  return note.writtenAt;
}`;

test.for(takeTurns({ plain: 1, full: 4 })())(
  "$title in $style style asks only for what the database does not fill",
  async ({ adapter, style }) => {
    const project = await generateProject(adapter, style, (await notesDatabase()).url);
    writeFiles(project.folder, { "src/usage.ts": usage });
    expect(await compile(project, { moduleSystem: "esm", emit: false })).toEqual([]);
  },
);

test("the schema diff sees a change to a mapped table, and leaves an excluded one alone", async () => {
  const database = await notesDatabase();
  const project = await generateProject(mikroOrm6, "decorators", database.url, { exclude: ["audit"] });
  await database.exec("ALTER TABLE note DROP body");
  expect(await withSession(project, (orm) => orm.diff())).toEqual([
    'alter table "note" add column "body" text null',
  ]);
});

test.runIf(has7 && isFullRun)("MikroORM's CLI takes the data source as its config", async () => {
  const database = await notesDatabase();
  const project = await generateProject(mikroOrm7, "decorators", database.url);
  expect(await compile(project, { moduleSystem: "esm" })).toEqual([]);
  const manifest = { type: "module", devDependencies: { "@mikro-orm/cli": "7" } };
  writeFiles(project.folder, { "package.json": JSON.stringify(manifest) });
  await database.exec("ALTER TABLE note DROP body");
  const args = [
    join(runtimeOf7, "@mikro-orm/cli/cli.js"),
    "schema:update",
    "--dump",
    "--config",
    "dist/data-source.js",
  ];
  const options = { cwd: project.folder, env: { DATABASE_URL: database.url } };
  const { stdout, stderr } = await start(mikroOrm7.node!, args, options).finished;
  expect(stdout + stderr).toContain('alter table "note" add "body" text null;');
});

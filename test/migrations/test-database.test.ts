import { readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { introspect } from "../../src/index.js";
import { compile, generateProject } from "../conformance/project.js";
import { sequelize } from "../conformance/sequelize/adapter.js";
import { typeorm } from "../conformance/typeorm/adapter.js";
import { start } from "../support/cli.js";
import type { TestDatabase } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { fixture } from "../support/schemas.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { mikro7 } from "./adapters.js";
import { projectWithMigrations } from "./commands.js";

const page = readFileSync(fromRoot("docs/migrations.md"), "utf8");

/** The block of commands on the page that starts with these words. */
const blockOf = (words: string) => new RegExp(`(?<=sh\\n)${words}[^\`]*`).exec(page)![0].trim();

const nameOf = ({ url, dialect }: TestDatabase) =>
  dialect === "sqlite" ? url.slice("sqlite:".length) : basename(url);

async function catalogOf(database: TestDatabase) {
  const { tables, enums } = await introspect({ source: database.url, config: false });
  return JSON.stringify({ tables, enums }, undefined, 1).replaceAll(nameOf(database), "");
}

/** A team's database, and an empty one that the page's commands have built from its dump. */
async function dumpAndLoad(engine: TestDatabase["dialect"]) {
  const [source, copy] = [
    await temporaryDatabase(engine, fixture("migrations", engine)),
    await temporaryDatabase(engine),
  ];
  const script = blockOf({ postgres: "pg_dump", mysql: "mariadb-dump", sqlite: "sqlite3" }[engine])
    .replace(/\bshop_test(\.db)?/, nameOf(copy))
    .replace(/ shop(\.db)? /, ` ${nameOf(source)} `);
  const { hostname, port, username, password } = new URL(source.url);
  const cwd = scratchFolder({
    ".my.cnf": `[client]\nhost=${hostname}\nport=${port}\nuser=${username}\npassword=${password}`,
  });
  const env = { HOME: cwd, DATABASE_URL: source.url, TEST_DATABASE_URL: copy.url };
  expect(await start("bash", ["-ec", script], { cwd, env }).finished).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(await catalogOf(copy)).toBe(await catalogOf(source));
  expect(await copy.query("SELECT * FROM author")).toEqual([]);
  return { source, copy };
}

describe.runIf(isFullRun)("the manual's way to a test database", () => {
  test.for([
    { adapter: typeorm, engine: "mysql" },
    { adapter: mikro7, engine: "postgres" },
  ] as const)("takes the migrations of $adapter.title on $engine", async ({ adapter, engine }) => {
    const { source, copy } = await dumpAndLoad(engine);
    const { name } = adapter.target;
    const project = await projectWithMigrations(adapter, source.url);
    rmSync(join(project.folder, "src/migrations"), { recursive: true });
    if (name === "typeorm") {
      project.edit("data-source.ts", "migrations: []", /migrations: \[".*?\]/.exec(page)![0]);
    }
    project.edit(
      "author.schema.ts",
      /(columns|properties): \{/,
      '$& nickname: { type: "text", nullable: true },',
    );
    const [create, apply] = blockOf(`npx ${name}`)
      .split("\n")
      .map((line) => line.replace("dist/entities", "dist").split(" ").slice(2));
    expect(await project.run(...create!)).toMatchObject({ status: 0 });

    project.env.DATABASE_URL = copy.url;
    expect(await project.run(...apply!)).toMatchObject({ status: 0 });
    expect(await copy.query("SELECT nickname FROM author")).toEqual([]);
    expect((await project.run(...create!)).output).toMatch(/No changes/);
  });

  test("takes the rows of Sequelize's models on sqlite", async () => {
    const { source, copy } = await dumpAndLoad("sqlite");
    const project = await generateProject(sequelize, "schema", source.url);
    const main =
      'import "./data-source.js"; import { Author } from "./index.js"; await Author.create({ name: "Bo" });';
    writeFiles(project.folder, { "src/main.ts": main });
    expect(await compile(project, { moduleSystem: "esm" })).toEqual([]);
    const options = { cwd: project.folder, env: { DATABASE_URL: copy.url } };
    expect(await start(process.execPath, ["dist/main.js"], options).finished).toMatchObject({ status: 0 });
    expect(await copy.query("SELECT * FROM author")).toEqual([{ id: 1, name: "Bo" }]);
  });
});

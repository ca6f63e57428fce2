import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import type { Config } from "../../src/index.js";
import type { Style } from "../../src/targets/target.js";
import type { Adapter } from "../conformance/adapter.js";
import { hierarchyConfig } from "../conformance/hierarchies.js";
import { adapters as mikroOrms } from "../conformance/mikro-orm/adapter.js";
import { compile, generateProject, type Project } from "../conformance/project.js";
import { sequelize } from "../conformance/sequelize/adapter.js";
import { legacyTypeorm, typeorm } from "../conformance/typeorm/adapter.js";
import { start } from "../support/cli.js";
import { engines, type TestEngine } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { startStandIn } from "../support/mssql/stand-in.js";
import { fromRoot } from "../support/paths.js";
import { fixture } from "../support/schemas.js";
import { readFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

/** The inputs of `fixtures/rows` for an engine, which each names in its first line. */
function rowScripts(engine: TestEngine) {
  const product = { postgres: "PostgreSQL", mysql: "MariaDB", sqlite: "SQLite" }[engine as string];
  return readdirSync(fromRoot("fixtures/rows"))
    .map((name) => readFileSync(fromRoot("fixtures/rows", name), "utf8"))
    .filter((script) => script.startsWith(`-- ${product}`));
}

/** One script of several, with a number added to each table's name that an earlier one has. */
function together(scripts: string[]) {
  const taken = new Set<string>();
  const renamed = scripts.map((script, at) => {
    const names = [
      ...script.matchAll(/create (?:table|view|type|function) (?:if not exists )?"?(\w+)/gi),
    ].map(([, name]) => name!);
    const clashes = new Set(names.filter((name) => taken.has(name)));
    for (const name of names) taken.add(name);
    return script.replace(/\w+/g, (word) => (clashes.has(word) ? `${word}_${at}` : word));
  });
  return renamed.join("\n");
}

/** Between them, these schemas call for each kind of correction that a target has for the engine. */
function awkwardSchema(engine: TestEngine) {
  const fixtures = ["keys", "all-types", "oddities", "legacy"].filter((name) =>
    existsSync(fromRoot("fixtures", name, `${engine}.sql`)),
  );
  return together([
    fixture("shapes", engine) + fixture("hierarchies", engine),
    ...rowScripts(engine),
    ...fixtures.map((name) => fixture(name, engine)),
  ]);
}

async function changesMadeBy(project: Project) {
  const { adapter, folder, url } = project;
  expect(await compile(project, { moduleSystem: "esm" })).toEqual([]);
  cpSync(fromRoot("test/editions/process-changes.mjs"), join(folder, "process-changes.mjs"));
  const driver = /"(@mikro-orm\/[\w-]+)"/.exec(readFiles(join(folder, "src"))["data-source.ts"]!)?.[1] ?? "";
  const args = ["process-changes.mjs", adapter.target.name, driver];
  const run = start(adapter.node ?? process.execPath, args, { cwd: folder, env: { DATABASE_URL: url } });
  const { status, stdout, stderr } = await run.finished;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

async function projectOf(adapter: Adapter, style: Style, engine: TestEngine, config: Config = {}) {
  const { url } = await temporaryDatabase(engine, awkwardSchema(engine));
  return generateProject(adapter, style, url, { ...hierarchyConfig, safeguards: "all", ...config });
}

const adapters = [typeorm, legacyTypeorm, ...mikroOrms, sequelize];

describe.each(isFullRun ? adapters : [typeorm])("$title", (adapter) => {
  const styleAt = (turn: number) =>
    adapter.styles[(turn + adapters.indexOf(adapter)) % adapter.styles.length]!;
  const runs = engines.map((engine, at) => ({ engine, style: styleAt(at) }));

  test.each(isFullRun ? runs : runs.slice(-1))(
    "importing and using every safeguard changes nothing in the process, on $engine in $style style",
    async ({ engine, style }) => {
      const project = await projectOf(adapter, style, engine);
      const { entities, ...changes } = await changesMadeBy(project);
      expect(changes).toEqual({ onImport: [], onUse: [] });
      expect(entities).toBe(project.model.entities.length);
    },
  );

  test.runIf(isFullRun)("nor does importing it for SQL Server", async () => {
    const server = await startStandIn(
      together([fixture("shapes", "mssql"), fixture("catalog-traps", "mssql")]),
    );
    onTestFinished(() => server.drop());
    const project = await generateProject(adapter, styleAt(0), server.url, { safeguards: "all" });
    expect(await changesMadeBy(project)).toEqual({ onImport: [] });
  });
});

describe.runIf(isFullRun)("the check sees", () => {
  test("what TypeORM's edition 1 installs", async () => {
    const { onImport } = await changesMadeBy(await projectOf(typeorm, "schema", "sqlite", { edition: 1 }));
    expect(onImport).toContain("DataSource.prototype.buildMetadatas");
  });

  test("a changed method, parser and global", async () => {
    const { url } = await temporaryDatabase("postgres", "CREATE TABLE note (id integer PRIMARY KEY)");
    const project = await generateProject(sequelize, "schema", url);
    const changes = `
      import { createRequire } from "node:module";
      const require = createRequire(${JSON.stringify(fromRoot("package.json"))});
      require("pg").Client.prototype.escapeLiteral = String;
      require("pg").types.setTypeParser(1114, String);
      require("sequelize/lib/dialects/parserStore")("mysql").refresh({ types: { mysql: ["DATETIME"] }, parse: String });
      Date.prototype.toJSON = String;`;
    appendFileSync(join(project.folder, "src/index.ts"), changes);
    expect((await changesMadeBy(project)).onImport).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/\.escapeLiteral$/),
        expect.stringMatching(/\.toJSON$/),
        "process.pg's parser of type 1114",
        "process.Sequelize's mysql parser of DATETIME",
      ]),
    );
  });
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { generate, type Config } from "../../../src/index.js";
import { safeguards } from "../../../src/targets/mikro-orm/safeguards.js";
import { blog } from "../../conformance/mikro-orm/blog.js";
import { createDatabase, engines, type TestEngine } from "../../support/databases.js";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { fromRoot } from "../../support/paths.js";
import { corpusSchema, hasCorpus } from "../../support/schemas.js";
import { readFiles, scratchFolder } from "../../support/scratch.js";

async function generatorOf(engine: TestEngine | "mssql", script: string) {
  const database = await (engine === "mssql" ? createMssqlDatabase(script) : createDatabase(engine, script));
  onTestFinished(() => database.drop());
  return async (version: string, config: Config = {}) => {
    const cwd = scratchFolder();
    const result = await generate({
      ...config,
      cwd,
      source: database.url,
      out: "out",
      target: { name: "mikro-orm", version },
    });
    const files = readFiles(join(cwd, "out"));
    const support = Object.entries(files).flatMap(([path, text]) =>
      path.startsWith("support/mikro") || path.startsWith("support/values") ? text : [],
    );
    const uses = result.safeguards.map(({ name, entity, reason }) => `${entity}: ${name}, ${reason}`);
    return { files, uses, support: support.join("") };
  };
}

const touched = `
create function touch() returns trigger language plpgsql as $$begin return new; end$$;
create trigger touch before insert or update on post for each row execute function touch();
create trigger touch before insert or update on tag for each row execute function touch();`;

const ordinary = [
  ...engines.map((engine) => ({
    name: "a blog",
    engine,
    script: () => blog(engine) + (engine === "postgres" ? touched : ""),
  })),
  ...(hasCorpus ? [...engines, "mssql" as const] : []).map((engine) => ({
    name: "Chinook",
    engine,
    script: () => corpusSchema("chinook", engine),
  })),
  ...(hasCorpus ? ["postgres" as const] : []).map((engine) => ({
    name: "Northwind",
    engine,
    script: () => corpusSchema("northwind", engine),
  })),
];

test.for(ordinary)("$name on $engine gets plain code", async ({ engine, script }) => {
  const run = await generatorOf(engine, script());
  for (const version of ["6", "7"]) {
    const { files, uses, support } = await run(version);
    expect(uses).toEqual([]);
    expect(support.split("\n").length).toBeLessThanOrEqual(150);
    expect(support).not.toMatch(/__\w|wrap\(|extends \w*Driver/);
    expect(files["orm-options.ts"]).toMatch(/driver: \w+Driver,/);
    expect(files["orm-options.ts"]).not.toContain("useBatchInserts");
    expect(files).not.toHaveProperty(["orm-corrections.ts"]);
    expect(files["index.ts"]).toContain("export const ormOptionsGuard");
    expect(files["index.ts"]).not.toContain("  ormOptionsGuard,");
    const converted = Object.values(files)
      .join("")
      .matchAll(/type: \w+Type,\s+columnType: "([^"]+)"/g);
    for (const [, columnType] of converted)
      expect(columnType).toMatch(/^(timestamp|datetime(\(3\))?|NUMERIC.*|integer)$/);
  }
});

test.runIf(hasCorpus)("of Pagila, only Payment needs a safeguard", async () => {
  const { uses } = await (await generatorOf("postgres", corpusSchema("pagila", "postgres")))("7");
  expect(uses).toEqual(["Payment: storedKeys, it has a time in its key"]);
});

const oneOddTable = `
create table kiln (id blob not null primary key);
create table potter (id integer primary key, fired_at datetime);
create table pot (id integer primary key, potter_id integer not null references potter);`;

test("a needed safeguard is limited to its tables, and one that is asked for is not", async () => {
  const run = await generatorOf("sqlite", oneOddTable);
  const needed = await run("7");
  expect(needed.uses).toEqual(["Kiln: keyHashes, it has bytes in its key"]);
  expect(needed.files["orm-corrections.ts"]).toContain('= [onlyFor(["kiln"], keyHashes)];');
  expect(needed.files["pot.ts"]).toContain("get potterId()");

  const asked = await run("7", { safeguards: ["foreignKeys", "keyHashes", "exactTimes"] });
  expect(asked.files["orm-corrections.ts"]).toContain("= [foreignKeys, keyHashes];");
  expect(asked.files["pot.ts"]).toContain("readonly potterId?: number;");
  expect(asked.files["potter.schema.ts"]).toContain("type: TextDateType");
});

const engineWords = {
  postgres: /special-floats|postgres-/,
  mysql: /mysql-/,
  sqlite: /sqlite-|null-keys/,
  mssql: /mssql-/,
};

test.for(engines.filter((engine) => engine in engineWords))(
  "%s gets no other engine's file",
  async (engine) => {
    const { files } = await (await generatorOf(engine, blog(engine)))("6", { safeguards: "all" });
    const found = Object.entries(engineWords).filter(([, words]) =>
      Object.keys(files).some((path) => words.test(path)),
    );
    expect(found.map(([name]) => name).filter((name) => name !== engine)).toEqual([]);
    expect(Object.keys(files).includes("support/mikro-orm/mysql-batch-inserts.ts")).toBe(engine === "mysql");
  },
);

test("each safeguard has its files, and its row in the docs with its cost", () => {
  const page = readFileSync(fromRoot("docs/mikro-orm.md"), "utf8");
  const rows = page
    .slice(page.indexOf("## Safeguards"))
    .split("\n## ")[0]!
    .split("\n")
    .filter((line) => line.startsWith("| `"))
    .map((line) => line.split("|").map((cell) => cell.trim()));
  expect(Object.fromEntries(rows.map(([, name, , needed, cost]) => [name, [needed !== "", cost]]))).toEqual(
    Object.fromEntries(
      safeguards.map(({ name, neededBecause, cost = "" }) => [`\`${name}\``, [Boolean(neededBecause), cost]]),
    ),
  );
  const files = safeguards.flatMap((one) => one.files);
  expect(files.filter((file) => !existsSync(fromRoot("support", `${file}.ts`)))).toEqual([]);
});

import { expect, test } from "vitest";
import { generate, introspect, type Config } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { hasServer } from "../support/databases.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

async function generated(script: string, config: Config = {}) {
  const { url } = await temporaryDatabase("postgres", script);
  const cwd = scratchFolder();
  const result = await generate({ source: url, target: "mikro-orm", cwd, out: "src", ...config });
  return { ...result, url, options: readFiles(result.out)["orm-options.ts"] };
}

const blog = "CREATE TYPE mood AS ENUM ('glad'); CREATE TABLE post (id int PRIMARY KEY, mood mood);";
const level = "CREATE TYPE level AS ENUM ('low');";

test.for([
  ["a managed table has it", "", undefined],
  ["its schema has nothing managed", "CREATE SCHEMA old; CREATE TYPE old.level AS ENUM ('low')", undefined],
  ["no table has it", level, "Post"],
  ["only an excluded table has it", `${level} CREATE TABLE log (id int PRIMARY KEY, level level)`, "Post"],
  ["only a table with no key has it", `${level} CREATE TABLE trace (level level)`, "Trace"],
] as const)("whether an enum type needs keptEnums where %s", async ([, script, entity]) => {
  const exclude = script.includes("TABLE log") ? ["log"] : [];
  const { safeguards } = await generated(blog + script, { exclude });
  const uses = safeguards.filter(({ name }) => name === "keptEnums");
  expect(uses).toMatchObject(entity ? [{ entity, reason: expect.stringContaining("public.level") }] : []);
});

const twins = `CREATE TABLE bill (id int PRIMARY KEY); CREATE SCHEMA sales;
  CREATE TABLE sales.bill (id int PRIMARY KEY); CREATE TABLE sales.lead (id int PRIMARY KEY);`;

test("a table is left alone where its namesake is in a schema that cannot be ignored", async () => {
  const { options, warnings } = await generated(twins, { schemas: ["sales"] });
  expect(options).toContain('managedTables = ["lead"]');
  expect(options).not.toContain("ignoreSchema");
  expect(warnings).toMatchObject([{ object: "sales.bill", message: expect.stringContaining("public.bill") }]);
});

test("a snapshot that is narrowed to a schema has the same namesakes as the database", async () => {
  const { url } = await temporaryDatabase("postgres", twins);
  const cwd = scratchFolder();
  expect(await runCli(["snapshot", url, "--out", "all.json"], { cwd })).toMatchObject({ status: 0 });
  for (const source of [url, "all.json"]) {
    const { namesakes } = await introspect({ source, cwd, schemas: ["public"] });
    expect(namesakes).toEqual([{ schema: "sales", name: "bill" }]);
  }
});

test("MikroORM's record of migrations is still found in public when the default schema is another", async () => {
  const { options } = await generated(`
    CREATE SCHEMA postgres; CREATE TABLE postgres.bill (id int PRIMARY KEY);
    CREATE TABLE public.mikro_orm_migrations (id serial PRIMARY KEY, name text, executed_at timestamptz)`);
  expect(options).toContain('schema: "postgres"');
  expect(options).toContain('tableName: "public.mikro_orm_migrations"');
});

test("a key over a period identifies rows as a whole, and proves no one-to-one", async () => {
  const { url } = await temporaryDatabase(
    hasServer.postgres18 ? "postgres18" : "pglite",
    `CREATE EXTENSION btree_gist; CREATE TABLE room (id int PRIMARY KEY);
    CREATE TABLE rate (room_id int REFERENCES room, valid daterange, PRIMARY KEY (room_id, valid WITHOUT OVERLAPS))`,
  );
  const { model } = await generate({ source: url, cwd: scratchFolder(), dryRun: true });
  const [rate] = model.entities;
  expect(rate!.properties.filter(({ primary }) => primary).map(({ name }) => name)).toEqual([
    "roomId",
    "valid",
  ]);
  expect(rate!.navigations).toMatchObject([{ kind: "many-to-one" }]);
});

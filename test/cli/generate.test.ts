import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, introspect } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { casesOfRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { alterShop, shopFolder } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";

test("a run prints a summary on stdout, and warnings go to stderr", async () => {
  const cwd = shopFolder();
  const { status, stdout, stderr } = await runCli(["generate", "shop.db", "--exclude", "nothing"], { cwd });
  expect(status).toBe(0);
  const { length } = Object.keys(readFiles(join(cwd, "src/entities"))).filter((path) => path.endsWith(".ts"));
  expect(stdout.split("\n").slice(0, 4)).toEqual([
    "4 entities, 3 relationships (1 one-to-one, 1 one-to-many, 1 many-to-many)",
    "Left out of migrations: 5 tables, 0 columns, 0 indexes",
    `${length} files in ${join("src", "entities")}: ${length} created`,
    "6 warnings",
  ]);
  expect(stderr.split("\n")).toEqual([
    "warning: nothing: No table matches this exclude filter. [unused-exclude]",
    "warning: 4 times, for growers, grower_licences, seeds and 1 more [typeorm-table-left-alone]",
    expect.stringMatching(/^ {2}growers: Marked synchronize: false/),
    expect.stringMatching(/^warning: seed_soils: .* \[typeorm-link-table-left-alone\]$/),
    expect.stringContaining("--verbose lists every warning"),
    "",
  ]);
});

test("the library's result counts what is left out of migrations, where the ORM has any", async () => {
  const options = { cwd: shopFolder(), source: "shop.db", dryRun: true };
  expect((await generate(options)).leftAlone).toEqual({ tables: 5, columns: 0, indexes: 0 });
  expect((await generate({ ...options, target: "sequelize" })).leftAlone).toBeUndefined();
});

test("--help names every command and flag, and --version the package's", async () => {
  const [top, command, version] = await Promise.all(
    [["--help"], ["generate", "--help"], ["--version"]].map((args) => runCli(args)),
  );
  for (const name of ["generate", "inspect", "snapshot", "init", "eject"])
    expect(top!.stdout).toContain(`tablewright ${name}`);
  const manual = readFileSync(fromRoot("docs/commands.md"), "utf8");
  const flags = command!.stdout.match(/(?<=^ +(-h, )?)--[\w-]+/gm)!;
  expect(flags.length).toBeGreaterThan(15);
  for (const flag of flags) expect(manual).toContain(`\`${flag}`);
  expect(version!.stdout.trim()).toBe(JSON.parse(readFileSync(fromRoot("package.json"), "utf8")).version);
});

const mistakes: [string[], string][] = [
  [[], "Name a command"],
  [["genrate", "shop.db", "--out", "db"], 'Unknown command: genrate.\nDid you mean "generate"?'],
  [["generate", "shop.db", "--styel", "schema"], 'Unknown flag: --styel.\nDid you mean "--style"?'],
  [["generate", "shop.db", "--output=db"], 'Did you mean "--out"?'],
  [["inspect", "shop.db", "--out", "shop.db"], "is not an output of inspect"],
  [["postgres://app:hunter22@db/shop"], "must be a command"],
  [["generate", "host=db", "password=hunter22"], "too many arguments"],
  [["generate", "shop.db", "--password=hunter22"], "Unknown flag: --password"],
  [["generate", "shop.db", "--style", "fancy"], 'Choices: "schema", "decorators"'],
  [["generate", "shop.db", "--timeout", "soon"], "--timeout takes a number"],
  [["generate", "shop.db", "--out", ""], "empty value"],
  [["generate", "shop.db", "--watch", "--check"], "mutually exclusive"],
  [["generate", "shop.db", "--include", "seds"], 'include filter "seds".\nDid you mean "seeds"?'],
  [["generate", "shop.db", "--exclude", "*"], "No table is left"],
  [["generate", "shop.db", "--schema", "sales"], "The login can see these schemas: main"],
  [["generate", "shop.db", "--target", "none"], "nothing to write"],
  [["generate", "shop.db", "--templates", "gone"], "does not exist"],
  [["snapshot", "shop.db"], "Missing required argument: out"],
  [["snapshot", "shop.db", "--out", "shop.db"], "is not a snapshot"],
];

test.each(casesOfRun(mistakes, 1, 2, 6, 12, 18))(
  "%j exits 2, says why and writes nothing",
  async (args, message) => {
    const cwd = shopFolder();
    const { status, stdout, stderr } = await runCli(args, { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/hunter22|\n\s+at /);
    expect(readdirSync(cwd)).toEqual(["shop.db"]);
  },
);

test("--verbose adds the stack", async () => {
  expect((await runCli(["generate", "gone.db", "--verbose"])).stderr).toMatch(/\n\s+at /);
});

test("a repeated flag does not swallow the source", async () => {
  const cwd = shopFolder();
  const { stdout } = await runCli(
    ["generate", "--include", "s*", "--include", "GROWERS", "--exclude", "*soils", "shop.db"],
    { cwd },
  );
  expect(stdout).toContain("2 entities, 1 relationship ");
});

test("a database with no table is an error that lists the schemas", async () => {
  const { url } = await temporaryDatabase("postgres", "CREATE SCHEMA sales");
  expect(await runCli(["generate", url])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/No table[^]*public, sales/),
  });
});

test("globs take names as they are, with or without their schema", async () => {
  const { url } = await temporaryDatabase(
    "postgres",
    `CREATE SCHEMA sales; CREATE TABLE sales.item (); CREATE TABLE item (); CREATE TABLE "Item" ();
     CREATE TABLE "a/b" (); CREATE TABLE "c[1]" (); CREATE TABLE c1 ();`,
  );
  const names = async (...include: string[]) =>
    (await introspect({ source: url, include })).tables.map(({ schema, name }) => `${schema}.${name}`);
  expect(await names("item")).toEqual(["public.item", "sales.item"]);
  expect(await names("sales.*", "a*")).toEqual(["public.a/b", "sales.item"]);
  expect(await names("c[1]")).toEqual(["public.c[1]"]);
});

test("a run narrowed by --schema keeps the other schemas' files, and the config's filter removes them", async () => {
  const { url } = await temporaryDatabase(
    "postgres",
    `CREATE SCHEMA sales; CREATE TABLE shop (id int PRIMARY KEY);
     CREATE TABLE sales.item (id int PRIMARY KEY, shop_id int REFERENCES shop);`,
  );
  const cwd = scratchFolder({ "sales.json": '{ "schemas": ["sales"] }' });
  await generate({ cwd, source: url });
  const narrowed = await generate({ cwd, source: url, schemas: ["sales"] });
  expect(narrowed.changed).toBe(false);
  expect(narrowed.warnings.map(({ code }) => code)).toContain("narrowed-run");
  expect((await generate({ cwd, source: url, config: "sales.json" })).changes).toContain("- Shop");
});

test("a name with an escape sequence does not reach the terminal raw", async () => {
  const cwd = shopFolder();
  alterShop(cwd, 'CREATE TABLE "log\x1b[2J\n\u202e" (line TEXT)');
  const { stderr } = await runCli(["generate", "shop.db"], { cwd });
  expect(stderr).toContain("log\\x1b[2J\\x0a\\u202e");
  expect(stderr).not.toContain("\x1b");
  expect(Object.keys(readFiles(join(cwd, "src/entities"))).join()).not.toContain("\x1b");
});

import Sqlite from "better-sqlite3";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { readSource } from "../../src/introspect/read-source.js";
import { connect } from "../../src/introspect/sqlite/connect.js";
import { runCli } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { expectFailure } from "./expect-failure.js";

function openDatabase(script = "", name = "app.db") {
  const cwd = scratchFolder();
  const writer = new Sqlite(join(cwd, name)).exec(`${script}; CREATE TABLE book (id INTEGER PRIMARY KEY)`);
  onTestFinished(() => void writer.close());
  return { cwd, writer };
}

const tablesIn = async (source: string, cwd: string, timeoutSeconds = 60) =>
  (await readSource(source, { cwd, timeoutSeconds })).tables.map(({ name }) => name);

test.each(["app.db", "app.json", "a=b", "me@home:1"])(
  "a file named %s is known by its content",
  async (name) => {
    expect(await tablesIn(name, openDatabase("", name).cwd)).toEqual(["book"]);
  },
);

test("the session cannot write", async () => {
  const connection = await connect("app.db", openDatabase());
  onTestFinished(() => connection.close());
  await expect(connection.query("DROP TABLE book")).rejects.toThrow(/readonly/);
});

test("a WAL database that is closed is left exactly as it was", async () => {
  const { cwd, writer } = openDatabase("PRAGMA journal_mode = WAL");
  writer.close();
  const before = readFileSync(join(cwd, "app.db"));
  expect(await tablesIn("app.db", cwd)).toEqual(["book"]);
  expect(readdirSync(cwd)).toEqual(["app.db"]);
  expect(readFileSync(join(cwd, "app.db"))).toEqual(before);
});

test("a WAL database in use shows what is committed to its log", async () => {
  const { cwd, writer } = openDatabase("PRAGMA journal_mode = WAL");
  writer.exec("BEGIN IMMEDIATE; CREATE TABLE draft (id)");
  expect(await tablesIn("app.db", cwd)).toEqual(["book"]);
});

test("a lock is waited for, until the timeout", async () => {
  const { cwd, writer } = openDatabase();
  writer.exec("BEGIN EXCLUSIVE; CREATE TABLE late (id)");
  await expect(tablesIn("app.db", cwd, 0.2)).rejects.toThrow(/the database is locked/);
  setTimeout(() => writer.exec("COMMIT"), 200);
  expect(await tablesIn("app.db", cwd)).toEqual(["book", "late"]);
});

test.each([
  ["empty.db", /empty\.db is empty/],
  ["sqlite:empty.db", /empty\.db is empty/],
  ["data", /data is a folder/],
  ["Data Source=data", /data is a folder/],
  ["sqlite::memory:", /names no file/],
  ["file:absent.db", /absent\.db does not exist/],
])("refuses %s", async (source, message) => {
  const cwd = scratchFolder({ "empty.db": "", "data/file": "" });
  await expect(tablesIn(source, cwd)).rejects.toThrow(message);
  expect(readdirSync(cwd)).toEqual(["data", "empty.db"]);
});

test("a file that was cut short is called damaged", async () => {
  const { cwd } = openDatabase();
  writeFileSync(join(cwd, "cut.db"), readFileSync(join(cwd, "app.db")).subarray(0, 200));
  await expect(tablesIn("cut.db", cwd)).rejects.toThrow(/the file is damaged/);
});

/** An environment in which importing better-sqlite3 gives this module instead. */
function withDriver(specifier: string) {
  const folder = scratchFolder({
    "register.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    "hooks.mjs": `export const resolve = (name, context, next) =>
      next(name === "better-sqlite3" ? ${JSON.stringify(specifier)} : name, context);`,
  });
  return { NODE_OPTIONS: `--import=${pathToFileURL(join(folder, "register.mjs"))}` };
}

test.each([
  ["missing", "better-sqlite3-absent"],
  [
    "unbuilt",
    'data:text/javascript,export default function () { throw new Error("Could not locate the bindings file.") }',
  ],
])("a %s driver is explained", async (_, specifier) => {
  const failure = { cwd: openDatabase().cwd, env: withDriver(specifier), hint: /npm rebuild/ };
  await expectFailure("app.db", /better-sqlite3 is not installed, or is not built/, failure);
});

test("a missing driver does not stop PostgreSQL", async () => {
  const { url } = await temporaryDatabase("postgres", "CREATE TABLE book (id int PRIMARY KEY)");
  const run = await runCli(["snapshot", url, "--out", "schema.json"], {
    env: withDriver("better-sqlite3-absent"),
  });
  expect(run).toMatchObject({ status: 0 });
});

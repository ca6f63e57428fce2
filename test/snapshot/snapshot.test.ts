import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { warning } from "../../src/diagnostics/warning.js";
import { readSource, type SourceOptions } from "../../src/introspect/read-source.js";
import { maxSnapshotBytes } from "../../src/introspect/snapshot/format.js";
import { serializeSnapshot } from "../../src/introspect/snapshot/serialize-snapshot.js";
import { runCli } from "../support/cli.js";
import { engines, hasServer } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { corpusSchema, fixture, hasCorpus } from "../support/schemas.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

const ofVersion = (version: number) =>
  readFileSync(fromRoot(`test/snapshot/version-${version}.snapshot`), "utf8");
const saved = ofVersion(3);

const read = (source: string, options: Partial<SourceOptions> = {}) =>
  readSource(source, { timeoutSeconds: 60, cwd: ".", ...options });

const open = (content: string | Buffer, options: Partial<SourceOptions> = {}, name = "schema.json") =>
  read(name, { cwd: scratchFolder({ [name]: content }), ...options });

/** A snapshot of MySQL leaves out the server's other databases. */
const comparable = (catalog: Catalog) => (catalog.engine === "mysql" ? { ...catalog, schemas: [] } : catalog);

describe.each(engines)("on %s", (engine) => {
  const inThisRun = test.runIf(engine === "sqlite" || isFullRun);

  inThisRun("the shapes give the same files from a snapshot as from the database", async () => {
    const { url } = await temporaryDatabase(engine, fixture("shapes", engine));
    const cwd = scratchFolder();
    const runs = [
      await runCli(["snapshot", url, "--out", "schema.json"], { cwd }),
      await runCli(["generate", url, "--out", "live"], { cwd }),
      await runCli(["generate", "schema.json", "--out", "saved"], { cwd }),
    ];
    expect(runs).toMatchObject([{ status: 0 }, { status: 0 }, { status: 0 }]);
    expect(readFiles(join(cwd, "saved"))).toEqual(readFiles(join(cwd, "live")));
  });

  test.skipIf(!hasCorpus)("a real schema comes back whole", async () => {
    const name = { postgres: "pagila", mysql: "sakila", sqlite: "chinook" }[engine];
    const live = await read((await temporaryDatabase(engine, corpusSchema(name, engine))).url);
    expect(comparable(await open(serializeSnapshot(live)))).toEqual(comparable(live));
  });
});

test.skipIf(!hasServer.mysql)("another database on a MySQL server changes nothing", async () => {
  const { url } = await temporaryDatabase("mysql", "CREATE TABLE book (id int)");
  const before = serializeSnapshot(await read(url));
  await temporaryDatabase("mysql");
  expect(serializeSnapshot(await read(url))).toBe(before);
});

test("a version 1 snapshot opens whole, and is saved again as version 3", async () => {
  const catalog = await open(ofVersion(1));
  expect(catalog.tables.map(({ schema, name }) => `${schema}.${name}`)).toEqual([
    "public.author",
    "shop.book",
  ]);
  expect(catalog.tables[1]!.foreignKeys).toMatchObject([{ columns: ["author_id"], onDelete: "CASCADE" }]);
  expect(serializeSnapshot(catalog)).toBe(ofVersion(1).replace('"formatVersion": 1', '"formatVersion": 3'));
});

test("a version 2 snapshot opens whole, and is saved again as version 3", async () => {
  const catalog = await open(ofVersion(2));
  expect(catalog.tables[0]!.columns[1]).toMatchObject({ nondeterministic: true });
  expect(catalog.tables[1]).toMatchObject({
    hasInsertTrigger: true,
    routesInserts: true,
    hasUpdateTrigger: true,
  });
  expect(serializeSnapshot(catalog)).toBe(ofVersion(2).replace('"formatVersion": 2', '"formatVersion": 3'));
});

test("a version 3 snapshot opens, and is saved again byte for byte", async () => {
  const catalog = await open(saved);
  expect(catalog.lookups?.[0]?.rows).toEqual([{ value: "1", label: "Ann" }]);
  expect(serializeSnapshot(catalog)).toBe(saved);
});

describe("a version 1 snapshot of MySQL", () => {
  const tableWith = (text: string, part: object = {}) => ({
    schema: "shop",
    name: "door",
    kind: "table",
    columns: [
      { name: "a", default: { kind: "expression", sql: text } },
      { name: "b", generated: { expression: text, stored: true } },
      { name: "c", default: { kind: "literal", sql: "'Ã¶'", value: "Ã¶", form: "string" } },
    ].map((column) => ({ type: { raw: "text", name: "text" }, nullable: true, ...column })),
    indexes: [{ name: "i", unique: false, parts: [{ expression: text }, part] }],
    foreignKeys: [],
    checks: [{ expression: text }],
  });

  async function reopened(table: object, more: object = {}) {
    const fields = { engine: "mysql", product: "MySQL", version: "8.0.36", tables: [table], ...more };
    return (await open(JSON.stringify({ ...JSON.parse(ofVersion(1)), ...fields }))).tables[0];
  }

  test("has its garbled expressions mended, and TiDB's column NULL removed", async () => {
    expect(await reopened(tableWith("'geÃ¶ffnet'", { column: "NULL" }))).toStrictEqual(
      tableWith("'geöffnet'"),
    );
  });

  test.each([
    ["'geöffnet'", {}],
    ["'Ã¶'", { version: "5.7.44" }],
    ["'Ã¶'", { product: "MariaDB", version: "10.11.19" }],
    ["'Ã¶'", { formatVersion: 2 }],
  ])("keeps %s with %o", async (text, more) => {
    expect(await reopened(tableWith(text), more)).toStrictEqual(tableWith(text));
  });
});

test("the bytes depend on neither the order of keys nor the connection", async () => {
  const catalog = await open(saved);
  const reversed: Catalog = JSON.parse(JSON.stringify(catalog), (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
  );
  const warnings = [
    ...catalog.warnings,
    warning("connection-setting-ignored", "connection string", "Ignored."),
  ];
  expect(serializeSnapshot({ ...reversed, warnings })).toBe(saved);
});

test("a new column is one new line", async () => {
  const catalog = await open(saved);
  const column = { name: 'odd\n"__proto__"', type: { raw: "text", name: "text" }, nullable: true };
  const changed = {
    ...catalog,
    tables: catalog.tables.with(0, {
      ...catalog.tables[0]!,
      columns: [column, ...catalog.tables[0]!.columns],
    }),
  };
  const text = serializeSnapshot(changed);
  expect(text.replace(/^.*__proto__.*\n/m, "")).toBe(saved);
  expect(await open(text)).toEqual(changed);
});

test.each([
  ["a byte-order mark and CRLF", `\ufeff${saved.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${saved}`, "utf16le")],
  ["a formatter's layout", JSON.stringify(JSON.parse(saved), null, "\t")],
])("opens with %s, whatever its name", async (_, content) => {
  expect(await open(content, {}, "schema")).toEqual(await open(saved));
});

test("selecting schemas keeps their tables, the enums in use and their warnings", async () => {
  const warnings = [
    warning("a", "public.author.id", ""),
    warning("b", "shop.book", ""),
    warning("c", "login", ""),
  ];
  const text = serializeSnapshot({ ...(await open(saved)), warnings });
  expect(await open(text, { selectSchemas: () => ["shop"] })).toMatchObject({
    tables: [{ name: "book" }],
    enums: [{ schema: "public", name: "binding" }],
    warnings: [{ code: "b" }, { code: "c" }],
  });
  expect(await open(text, { selectSchemas: () => [] })).toMatchObject({ tables: [], enums: [] });
});

test.each([
  ["cut short", saved.slice(0, 400), /damaged: it is cut short/],
  ["bad JSON", saved.replace('"engine":', '"engine"'), /not valid JSON at line 4/],
  ["a conflict", saved.replace('  "engine"', '<<<<<<< HEAD\n  "engine"'), /merge conflict at line 4/],
  [
    "a newer format",
    saved.replace('"formatVersion": 3', '"formatVersion": 4, "more": 1'),
    /format version 4/,
  ],
  ["no version", saved.replace('"formatVersion": 3,', ""), /formatVersion is not a known version/],
  ["other JSON", '{ "name": "app" }', /is not a Tablewright snapshot/],
  ["null", "null", /is not a Tablewright snapshot/],
  [
    "a wrong type",
    saved.replace('"nullable": false', '"nullable": "no"'),
    /at tables\[0\]\.columns\[0\]\.nullable/,
  ],
  [
    "an unknown key",
    saved.replace('"kind"', '"sort": 1, "kind"'),
    /at tables\[0\]: Unrecognized key: "sort"/,
  ],
  [
    "a lost column",
    saved.replace(/^.*"name": "author_id".*\n/m, ""),
    /shop\.book has a key .* on "author_id"/,
  ],
  ["a column twice", saved.replace(/^.*"name": "author_id".*\n/m, "$&$&"), /column "author_id" twice/],
])("refuses %s", async (_, content, message) => {
  const refusal = {
    name: "TablewrightError",
    message: expect.stringMatching(message),
    hint: expect.any(String),
  };
  await expect(open(content)).rejects.toMatchObject(refusal);
});

test("refuses a file over the limit", async () => {
  const cwd = scratchFolder({ "schema.json": saved });
  truncateSync(join(cwd, "schema.json"), maxSnapshotBytes + 1);
  await expect(read("schema.json", { cwd })).rejects.toThrow(/larger than the limit of 256 MiB/);
});

import Sqlite from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { fixture } from "../../support/schemas.js";
import { databaseFor, suiteDatabase } from "../database.js";
import { columnsOf, expression, fieldOf, literal, namesOf, read, tableOf, warningsOf } from "../read.js";

describe("SQLite", () => {
  const suite = suiteDatabase("sqlite", fixture("catalog-traps", "sqlite"));
  const table = (name: string) => tableOf(suite.catalog, name);
  const foreignKey = (column: string) => table("child").foreignKeys.find((key) => key.columns[0] === column);

  it("takes a reference without columns to mean the primary key", () => {
    expect(foreignKey("n")).toEqual({
      name: "by key",
      columns: ["n", "r"],
      target: { schema: "main", name: "Parent" },
      targetColumns: ["Number", "Region"],
      onDelete: "NO ACTION",
      onUpdate: "CASCADE",
      deferrable: "deferred",
    });
  });

  it("matches the names in a reference without case", () => {
    const expected = {
      name: "by_code",
      target: { name: "Parent" },
      targetColumns: ["Code"],
      onDelete: "SET DEFAULT",
    };
    expect(foreignKey("code")).toMatchObject(expected);
  });

  it("keeps a reference to a missing table, or to a key of another width, without target columns", () => {
    expect(foreignKey("lost")).toMatchObject({
      target: { name: "missing" },
      targetColumns: [],
      deferrable: "immediate",
    });
    expect(foreignKey("half")!.targetColumns).toEqual([]);
    expect(foreignKey("half")).not.toHaveProperty("deferrable");
  });

  it.for([
    ["key_rowid", "rowid", false],
    ["key_counted", "auto-increment", false],
    ["key_int", undefined, true],
    ["key_descending", undefined, true],
    ["key_without_rowid", undefined, false],
    ["key_strict", undefined, false],
  ] as const)("gives the key of %s the identity %s and nullable %s", ([name, identity, nullable]) => {
    const { id } = columnsOf(suite.catalog, name);
    expect([id!.identity, id!.nullable]).toEqual([identity, nullable]);
  });

  it("gives table options and the name of a primary key", () => {
    expect(table("key_without_rowid").withoutRowid).toBe(true);
    expect(table("key_strict").strict).toBe(true);
    expect(table("key_counted").primaryKey).toEqual({ name: "pk_counted", columns: ["id"] });
  });

  it("takes a type as free text", () => {
    expect(fieldOf(suite.catalog, "types", "type")).toEqual({
      flag: { raw: "BOOL", name: "bool" },
      big: { raw: "INT8", name: "int8" },
      positive: { raw: "INTEGER UNSIGNED", name: "integer unsigned" },
      untyped: { raw: "", name: "" },
      wordy: { raw: "UNSIGNED  BIG INT", name: "unsigned big int" },
      name: { raw: "NVARCHAR (20)", name: "nvarchar", length: 20 },
      amount: { raw: "DECIMAL(12, 2)", name: "decimal", precision: 12, scale: 2 },
      narrow: { raw: "TINYINT(1)", name: "tinyint", displayWidth: 1 },
    });
  });

  it("classifies defaults, and brackets an expression again", () => {
    expect(fieldOf(suite.catalog, "defaults", "default")).toEqual({
      quoted: literal("'it''s'", "it's"),
      negative: literal("-1.5", "-1.5", "number"),
      bracketed: literal("0", "0", "number"),
      yes: literal("TRUE", "true", "boolean"),
      null: { kind: "null", sql: "NULL" },
      now: expression("CURRENT_TIMESTAMP"),
      called: expression("(datetime('now'))"),
      total: expression("((1) + (2))"),
      double_quoted: literal('"new"', "new"),
      bare: literal("fresh", "fresh"),
      bytes: expression("x'00ff'"),
    });
  });

  it("finds generated columns and their expressions", () => {
    expect(fieldOf(suite.catalog, "odd (table", "generated")).toEqual({
      doubled: { expression: "`unique` * 2", stored: true },
      shown: { expression: "CAST(`unique` AS text)", stored: false },
    });
  });

  it("finds checks, collations and constraint names among comments, strings and quoted keywords", () => {
    expect(table("odd (table").checks).toEqual([
      { expression: "[check] <> 'a,)' COLLATE rtrim" },
      { name: "late", expression: "added <> 0" },
      { name: "positive", expression: "`unique` > 0" },
    ]);
    expect(fieldOf(suite.catalog, "odd (table", "collation")).toEqual({ check: "nocase" });
    expect(namesOf(table("odd (table").indexes)).toEqual(["both", "one_each"]);
  });

  it("gives an unnamed unique constraint no name", () => {
    expect(table("Parent").indexes).toEqual([
      { parts: [{ column: "Code" }], unique: true, constraint: true },
    ]);
  });

  it("gives the expressions, collations and filters of indexes", () => {
    const [computed, partial] = table("indexed").indexes;
    expect(computed!.parts).toEqual([
      { expression: "substr(name, 1, 2)", descending: true },
      { column: "name" },
      { column: "code", modifiers: "COLLATE NOCASE" },
    ]);
    expect(partial!.filter).toBe("(a IS NOT NULL) AND name <> 'where'");
  });

  it("skips shadow tables and those of SQLite, but not names that only look so", () => {
    const names = namesOf(suite.catalog.tables).filter((name) => name!.startsWith("s"));
    expect(names).toEqual(["search", "search_log", "sqlitex"]);
    expect(table("search")).toMatchObject({
      kind: "virtual",
      columns: [{ name: "title" }, { name: "body" }],
    });
  });

  it("goes on after a broken view, with a warning", () => {
    expect(namesOf(suite.catalog.tables.filter(({ kind }) => kind === "view"))).toEqual([
      "a_view",
      "last_view",
    ]);
    expect(warningsOf(suite.catalog)).toEqual(["unreadable-table broken_view"]);
    expect(suite.catalog.warnings[0]!.message).toContain("no such table: main.missing");
  });

  it("goes on after a virtual table whose module is missing", async () => {
    const database = await databaseFor("sqlite", "CREATE TABLE kept (id int)");
    const writer = new Sqlite(database.url.replace("sqlite:", "")).unsafeMode();
    writer.exec(`PRAGMA writable_schema = ON;
      INSERT INTO sqlite_schema VALUES ('table', 'far', 'far', 0, 'CREATE VIRTUAL TABLE far USING absent(a)')`);
    writer.close();
    const catalog = await read(database);
    expect(namesOf(catalog.tables)).toEqual(["kept"]);
    expect(catalog.warnings).toMatchObject([
      { object: "far", message: expect.stringContaining("no such module") },
    ]);
  });

  it("starts over when the schema changes meanwhile", async () => {
    const database = await databaseFor("sqlite", "CREATE TABLE before (id int)");
    let answers = 0;
    const rename = () => ++answers === 4 && database.exec("ALTER TABLE before RENAME TO after");
    expect((await read(database, {}, rename)).tables).toMatchObject([
      { name: "after", columns: [{ name: "id" }] },
    ]);
  });

  it("gives up on a schema that keeps changing", async () => {
    const database = await databaseFor("sqlite", "CREATE TABLE t (id int)");
    const change = () => database.exec("CREATE TABLE brief (id int); DROP TABLE brief");
    await expect(read(database, {}, change)).rejects.toThrow("kept changing");
  });
});

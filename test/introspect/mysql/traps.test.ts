import { describe, expect, it } from "vitest";
import { readCatalog } from "../../../src/introspect/mysql/read-catalog.js";
import { hasServer } from "../../support/databases.js";
import { fixture } from "../../support/schemas.js";
import { databaseFor, suiteDatabase } from "../database.js";
import {
  columnsOf,
  expression,
  fieldOf,
  literal,
  namesOf,
  only,
  read,
  tableOf,
  warningsOf,
  withSession,
} from "../read.js";

describe.skipIf(!hasServer.mysql)("MariaDB", () => {
  const suite = suiteDatabase("mysql", fixture("catalog-traps", "mysql"));
  const table = (name: string) => tableOf(suite.catalog, name);
  const foreignKey = (name: string) => table("child").foreignKeys.find((key) => key.name === name);

  it("reads the database of the connection, and lists no system schema", () => {
    const name = new URL(suite.database.url).pathname.slice(1);
    expect(suite.catalog).toMatchObject({ product: "MariaDB", defaultSchema: name });
    expect(new Set(suite.catalog.tables.map(({ schema }) => schema))).toEqual(new Set([name]));
    expect(suite.catalog.schemas).not.toContain("information_schema");
  });

  it("reads other databases when asked, even if the connection names none", async () => {
    const other = await databaseFor("mysql", "CREATE TABLE other (id int)");
    const url = new URL("/", other.url).href;
    const names = [other, suite.database].map((database) => new URL(database.url).pathname.slice(1));
    const catalog = await read({ dialect: "mysql", url }, only(...names));
    expect(namesOf(catalog.tables).sort()).toEqual([...namesOf(suite.catalog.tables), "other"].sort());
    await expect(read({ dialect: "mysql", url })).rejects.toThrow("names no database");
  });

  it("reads defaults as SQL text, in which a bare NULL is no default", () => {
    expect(fieldOf(suite.catalog, "defaults", "default")).toEqual({
      quoted: literal("'it''s \\\\ (so)'", "it's \\ (so)"),
      in_text: literal(expect.stringMatching(/^'it['\\]'s'$/), "it's"),
      word: literal("'NULL'", "NULL"),
      empty: literal("''", ""),
      negative: literal("-1", "-1", "number"),
      huge: literal("9007199254740993", "9007199254740993", "number"),
      flags: expression("b'101'"),
      total: expression("(1 + 1)"),
      changed: expression("current_timestamp(3)"),
      looks_like_call: literal("'now()'", "now()"),
    });
    expect(fieldOf(suite.catalog, "defaults", "onUpdate")).toEqual({ changed: "current_timestamp(3)" });
  });

  it("finds auto-increment, sequence and generated columns", () => {
    expect(fieldOf(suite.catalog, "computed", "identity")).toEqual({ id: "auto-increment" });
    expect(columnsOf(suite.catalog, "computed").ticket!.default!.kind).toBe("sequence");
    expect(fieldOf(suite.catalog, "computed", "generated")).toEqual({
      doubled: { expression: "`price` * 2", stored: false },
      label: { expression: "concat('it\\'s ',`price`)", stored: true },
    });
  });

  it("does not take a sequence for a table", () => {
    expect(namesOf(suite.catalog.tables)).not.toContain("ticket_number");
  });

  it("parses labels with commas, quotes, brackets and nothing in them", () => {
    const { choice, several } = fieldOf(suite.catalog, "types", "type");
    const values = ["a,b", "it's", "(c)", "", "back\\slash", "unsigned"];
    expect(choice).toEqual({ raw: expect.any(String), name: "enum", values });
    expect(several).toMatchObject({ name: "set", values: ["x", "y z"] });
  });

  it("gives sizes and integer attributes as declared", () => {
    expect(fieldOf(suite.catalog, "types", "type")).toMatchObject({
      flag: { name: "tinyint", displayWidth: 1 },
      counter: { name: "int", unsigned: true, zerofill: true, displayWidth: 5 },
      one_bit: { name: "bit", length: 1 },
      amount: { name: "decimal", precision: 12, scale: 2 },
      name: { name: "varchar", length: 20 },
      moment: { name: "datetime", precision: 3 },
    });
    expect(fieldOf(suite.catalog, "types", "type").ratio).toEqual({ raw: "double", name: "double" });
  });

  it("takes longtext with a json_valid check for JSON, and drops the check", () => {
    const { document, plain } = columnsOf(suite.catalog, "types");
    expect(document).toEqual({ name: "document", type: { raw: "longtext", name: "json" }, nullable: true });
    expect(plain!.type.name).toBe("longtext");
    expect(table("types").checks).toEqual([]);
  });

  it("gives a column's collation and character set only where they are not the table's", () => {
    expect(table("collated")).toMatchObject({
      storageEngine: "MyISAM",
      charset: "utf8mb4",
      collation: "utf8mb4_unicode_ci",
    });
    expect(fieldOf(suite.catalog, "collated", "collation")).toEqual({
      exact: "utf8mb4_bin",
      western: "latin1_swedish_ci",
    });
    expect(fieldOf(suite.catalog, "collated", "charset")).toEqual({ western: "latin1" });
  });

  it("reads comments, and not the word VIEW as one", () => {
    expect(table("types").comment).toBe("All sorts");
    expect(fieldOf(suite.catalog, "collated", "comment")).toEqual({ usual: "As the table" });
    expect(table("sound_view")).not.toHaveProperty("comment");
  });

  it("does not take a unique index for the primary key", () => {
    expect(table("only_unique").primaryKey).toBeUndefined();
    expect(table("only_unique").indexes).toEqual([
      { name: "same_name", parts: [{ column: "code" }], unique: true },
    ]);
  });

  it("keeps constraints of one name in two tables apart", () => {
    expect(table("only_unique").checks).toEqual([{ name: "same_check", expression: "`code` > 0" }]);
    expect(table("indexed").checks).toEqual([{ name: "same_check", expression: "`a` < 0" }]);
  });

  it("gives prefixes, directions and kinds of index", () => {
    expect(table("indexed").indexes).toEqual([
      { name: "near", parts: [{ column: "place" }], unique: false, method: "spatial" },
      {
        name: "same_name",
        parts: [
          { column: "name", prefixLength: 10 },
          { column: "a", descending: true },
        ],
        unique: true,
      },
      { name: "words", parts: [{ column: "body" }], unique: false, method: "fulltext" },
    ]);
  });

  it("reads a system-versioned table without the end of the period in its keys", () => {
    expect(table("versioned")).toMatchObject({
      kind: "table",
      systemVersioned: true,
      primaryKey: { columns: ["id"] },
      indexes: [{ parts: [{ column: "code" }] }],
    });
    expect(table("versioned_openly").primaryKey).toEqual({ columns: ["id"] });
    const period = { since: { stored: true }, until: { stored: true } };
    expect(fieldOf(suite.catalog, "versioned_openly", "generated")).toEqual(period);
  });

  it("spells a foreign key's target and columns as their tables do", () => {
    expect(foreignKey("fk_case")).toMatchObject({
      columns: ["Parent_Id"],
      target: { name: "Parent" },
      targetColumns: ["Id"],
      onDelete: "CASCADE",
    });
  });

  it("keeps foreign keys into another database and to columns that are not unique", () => {
    expect(foreignKey("fk_elsewhere")!.target).toEqual({ schema: "another_database", name: "other" });
    expect(foreignKey("fk_not_unique")!.targetColumns).toEqual(["kind"]);
  });

  it("warns of a broken view, and of text that the catalog cannot hold", () => {
    expect(namesOf(suite.catalog.tables)).not.toContain("broken_view");
    expect(columnsOf(suite.catalog, "lossy").bytes!.default).toEqual({ kind: "unknown" });
    expect(warningsOf(suite.catalog)).toEqual([
      "unreadable-table broken_view",
      "lossy-catalog-text lossy.bytes",
      "lossy-catalog-text lossy.face",
    ]);
  });

  it("reads the same under any settings of the session", async () => {
    const { tables } = await withSession(suite.database, async (session) => {
      await session.query("SET sql_mode = 'ORACLE', sql_quote_show_create = 0, sql_select_limit = 1");
      return readCatalog(session, {});
    });
    expect(tables).toEqual(suite.catalog.tables);
  });
});

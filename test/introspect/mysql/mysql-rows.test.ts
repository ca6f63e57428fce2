import Sqlite from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { readCatalog } from "../../../src/introspect/mysql/read-catalog.js";
import { serverOf } from "../../../src/introspect/mysql/server.js";
import { expression, fieldOf, literal, tableOf } from "../read.js";

// No server of MySQL 8 or TiDB is assumed, so the reader's queries run on rows in the form of the manual, held in SQLite.
// https://dev.mysql.com/doc/refman/8.0/en/information-schema-general-table-reference.html

const ofTable = "TABLE_SCHEMA DEFAULT 'shop', TABLE_NAME DEFAULT 't'";

const viewsOf57 = `
  CREATE TABLE information_schema.SCHEMATA AS SELECT 'shop' AS SCHEMA_NAME;
  CREATE TABLE information_schema.TABLES (${ofTable}, TABLE_TYPE DEFAULT 'BASE TABLE', ENGINE DEFAULT 'InnoDB',
    TABLE_COLLATION DEFAULT 'utf8mb4_0900_ai_ci', TABLE_COMMENT DEFAULT '');
  CREATE TABLE information_schema.COLUMNS (${ofTable}, COLUMN_NAME, ORDINAL_POSITION INTEGER PRIMARY KEY,
    COLUMN_DEFAULT, IS_NULLABLE DEFAULT 'YES', DATA_TYPE, COLLATION_NAME, COLUMN_TYPE, EXTRA,
    COLUMN_COMMENT DEFAULT '', GENERATION_EXPRESSION);
  CREATE TABLE information_schema.STATISTICS (${ofTable}, NON_UNIQUE, INDEX_NAME, SEQ_IN_INDEX, COLUMN_NAME,
    COLLATION DEFAULT 'A', SUB_PART, INDEX_TYPE DEFAULT 'BTREE');
  CREATE TABLE information_schema.KEY_COLUMN_USAGE (${ofTable}, CONSTRAINT_NAME, COLUMN_NAME, ORDINAL_POSITION,
    REFERENCED_TABLE_SCHEMA, REFERENCED_TABLE_NAME, REFERENCED_COLUMN_NAME);
  CREATE TABLE information_schema.REFERENTIAL_CONSTRAINTS (CONSTRAINT_SCHEMA, CONSTRAINT_NAME, UPDATE_RULE,
    DELETE_RULE, TABLE_NAME);
  CREATE TABLE information_schema.TABLE_CONSTRAINTS (${ofTable}, CONSTRAINT_NAME, CONSTRAINT_TYPE);
  CREATE TABLE information_schema.TRIGGERS (EVENT_OBJECT_SCHEMA, EVENT_OBJECT_TABLE, EVENT_MANIPULATION, ACTION_TIMING);
  CREATE TABLE information_schema.USER_PRIVILEGES (GRANTEE, PRIVILEGE_TYPE);
  CREATE TABLE information_schema.SCHEMA_PRIVILEGES (GRANTEE, TABLE_SCHEMA, PRIVILEGE_TYPE);
  CREATE TABLE information_schema.TABLE_PRIVILEGES (GRANTEE, ${ofTable}, PRIVILEGE_TYPE);
  CREATE TABLE information_schema.COLUMN_PRIVILEGES (GRANTEE, ${ofTable}, COLUMN_NAME, PRIVILEGE_TYPE);
  INSERT INTO TABLES DEFAULT VALUES`;

const additionsOf8 = `
  ALTER TABLE COLUMNS ADD SRS_ID;
  ALTER TABLE STATISTICS ADD EXPRESSION;
  ALTER TABLE STATISTICS ADD IS_VISIBLE DEFAULT 'YES';
  ALTER TABLE TABLE_CONSTRAINTS ADD ENFORCED;
  CREATE TABLE information_schema.CHECK_CONSTRAINTS (CONSTRAINT_SCHEMA, CONSTRAINT_NAME, CHECK_CLAUSE)`;

/** Name, `COLUMN_TYPE`, `COLUMN_DEFAULT`, `EXTRA` and `GENERATION_EXPRESSION`. */
type ColumnFields = [string, string, (string | null)?, string?, string?];

async function catalogOf(version: string, columns: ColumnFields[], script = "", storedDefaults?: object) {
  const isEight = !version.startsWith("5.");
  const sqlite = new Sqlite(":memory:");
  sqlite.function("VERSION", () => version).function("DATABASE", () => "shop");
  sqlite.function("CURRENT_USER", () => "ann@%");
  sqlite.exec(
    `ATTACH ':memory:' AS information_schema; ${viewsOf57}; ${isEight ? additionsOf8 : ""}; ${script}`,
  );
  const insert = sqlite.prepare(`INSERT INTO COLUMNS
    (COLUMN_NAME, DATA_TYPE, COLUMN_TYPE, COLUMN_DEFAULT, EXTRA, GENERATION_EXPRESSION) VALUES (?, ?, ?, ?, ?, ?)`);
  // MySQL 8 sends some of its text as bytes.
  const sent = (text: string | null) => (isEight && text !== null ? Buffer.from(text) : text);
  for (const [name, type, value = null, extra = "", generation = ""] of columns) {
    insert.run(name, sent(/\w+/.exec(type)![0]), sent(type), sent(value), extra, sent(generation));
  }
  async function query<Row>(sql: string, parameters: readonly unknown[] = []) {
    if (sql.startsWith("SET")) return [];
    if (!sql.includes("DEFAULT(")) return sqlite.prepare(sql).all(...parameters) as Row[];
    if (storedDefaults) return [storedDefaults] as Row[];
    throw Object.assign(new Error("SELECT command denied"), { code: "ER_TABLEACCESS_DENIED_ERROR" });
  }
  return readCatalog({ query, close: async () => {} }, {}).finally(() => sqlite.close());
}

describe("the product", () => {
  it.for([
    ["10.11.19-MariaDB-0+deb12u1", "MariaDB", "10.11.19"],
    ["5.5.5-10.6.4-MariaDB", "MariaDB", "10.6.4"],
    ["5.5.68-MariaDB", "MariaDB", "5.5.68"],
    ["8.0.36-0ubuntu0.22.04.1", "MySQL", "8.0.36"],
    ["10.1.0", "MySQL", "10.1.0"],
  ])("of %s is %s %s", ([banner, product, version]) => {
    expect(serverOf(banner!)).toMatchObject({ product, version });
  });
});

describe.for(["5.7.44-log", "8.4.3"])("rows of MySQL %s", (version) => {
  it("give defaults as raw values", async () => {
    const catalog = await catalogOf(version, [
      ["quoted", "varchar(20)", "it's \\ é"],
      ["word", "varchar(5)", "NULL"],
      ["digits", "varchar(5)", "007"],
      ["empty", "varchar(5)", ""],
      ["like_a_call", "varchar(20)", "CURRENT_TIMESTAMP"],
      ["amount", "decimal(5,2)", "-1.50"],
      ["flags", "bit(3)", "b'101'"],
      ["day", "datetime", "2020-01-31 00:00:00"],
      ["nothing", "int", null],
    ]);
    expect(fieldOf(catalog, "t", "default")).toEqual({
      quoted: literal("'it''s \\\\ é'", "it's \\ é"),
      word: literal("'NULL'", "NULL"),
      digits: literal("'007'", "007"),
      empty: literal("''", ""),
      like_a_call: literal("'CURRENT_TIMESTAMP'", "CURRENT_TIMESTAMP"),
      amount: literal("-1.50", "-1.50", "number"),
      flags: expression("b'101'"),
      day: literal("'2020-01-31 00:00:00'", "2020-01-31 00:00:00"),
    });
  });

  it("give CURRENT_TIMESTAMP as an expression, and no generated column", async () => {
    const extra = `${version === "8.4.3" ? "DEFAULT_GENERATED " : ""}on update CURRENT_TIMESTAMP(3)`;
    const catalog = await catalogOf(version, [["changed", "timestamp(3)", "CURRENT_TIMESTAMP(3)", extra]]);
    expect(tableOf(catalog, "t").columns).toEqual([
      {
        name: "changed",
        type: { raw: "timestamp(3)", name: "timestamp", precision: 3 },
        nullable: true,
        default: expression("CURRENT_TIMESTAMP(3)"),
        onUpdate: "CURRENT_TIMESTAMP(3)",
      },
    ]);
  });

  it("give generated columns", async () => {
    const printed =
      version === "8.4.3" ? String.raw`concat(a,_utf8mb4\'it\\\'s\')` : String.raw`concat(a,'it\'s')`;
    const catalog = await catalogOf(version, [
      ["label", "text", null, "STORED GENERATED", printed],
      ["doubled", "int", null, "VIRTUAL GENERATED", "(`a` * 2)"],
    ]);
    expect(fieldOf(catalog, "t", "generated")).toEqual({
      label: { expression: String.raw`concat(a,'it\'s')`, stored: true },
      doubled: { expression: "`a` * 2", stored: false },
    });
  });
});

describe("rows of MySQL 8", () => {
  it("give expression defaults with escapes and character sets, and bytes in hexadecimal", async () => {
    const catalog = await catalogOf("8.0.36", [
      ["id", "binary(16)", "uuid_to_bin(uuid())", "DEFAULT_GENERATED"],
      ["document", "json", String.raw`_utf8mb4\'{"a": "_b"}\'`, "DEFAULT_GENERATED"],
      ["bytes", "varbinary(2)", "0xFF01"],
      ["hexadecimal_text", "varchar(9)", "0xFF01"],
    ]);
    expect(fieldOf(catalog, "t", "default")).toEqual({
      id: expression("(uuid_to_bin(uuid()))"),
      document: expression(`('{"a": "_b"}')`),
      bytes: expression("0xFF01"),
      hexadecimal_text: literal("'0xFF01'", "0xFF01"),
    });
    expect(fieldOf(catalog, "t", "generated")).toEqual({});
  });

  it("end a binary default at a zero byte, so it counts only if the server confirms it", async () => {
    const columns: ColumnFields[] = [
      ["cut", "binary(4)", "0x"],
      ["zeros", "binary(2)", "0x"],
      ["padded", "binary(3)", "0x6162"],
      ["cut_late", "varbinary(4)", "0x41"],
    ];
    const unknown = { kind: "unknown" };
    const confirmed = await catalogOf("8.0.36", columns, "", { ...["00FF0001", "0000", "616200", "410042"] });
    expect(fieldOf(confirmed, "t", "default")).toEqual({
      cut: unknown,
      zeros: literal("''", ""),
      padded: expression("0x6162"),
      cut_late: unknown,
    });
    const refused = await catalogOf("8.0.36", columns);
    expect(Object.values(fieldOf(refused, "t", "default"))).toEqual(Array(4).fill(unknown));
  });

  const garbled = (text: string) => Buffer.from(text).toString("latin1");

  it.for([
    ["text and names", garbled("`größe` = _utf8mb4'geöffnet 名 🎈'"), "`größe` = 'geöffnet 名 🎈'"],
    ["bytes shown as Windows-1252", "a = _utf8mb3'â‚¬'", "a = '€'"],
    ["text that only looks garbled", garbled("a = _utf8mb4'Ã¶'"), "a = 'Ã¶'"],
    ["text that came right", "`größe` in (_utf8mb4'geöffnet',_utf8mb4'名')", "`größe` in ('geöffnet','名')"],
    ["strings in latin1", "a in (_latin1'ö\x80',_latin1'Ã¶')", "a in ('ö€','Ã¶')"],
    ["strings in another character set", "a in (_cp850'ge\x94',_cp850'zu')", "a in (_cp850 0x676594,'zu')"],
  ])("give each byte of an expression as a character: %s", async ([, printed, expected]) => {
    const escaped = printed!.replaceAll("'", "\\'");
    const catalog = await catalogOf(
      "8.0.41",
      [
        ["a", "text", escaped, "DEFAULT_GENERATED"],
        ["b", "int", null, "STORED GENERATED", escaped],
        ["c", "varchar(9)", "Ã¶"],
      ],
      `INSERT INTO TABLE_CONSTRAINTS (CONSTRAINT_NAME, CONSTRAINT_TYPE, ENFORCED) VALUES ('k', 'CHECK', 'YES');
      INSERT INTO CHECK_CONSTRAINTS VALUES ('shop', 'k', '${escaped.replaceAll("'", "''")}')`,
    );
    expect(tableOf(catalog, "t")).toMatchObject({
      columns: [
        { default: { sql: `(${expected})` } },
        { generated: { expression: expected } },
        { default: { value: "Ã¶" } },
      ],
      checks: [{ expression: expected }],
    });
  });

  it("give integers without a display width", async () => {
    const catalog = await catalogOf("8.0.36", [["id", "int unsigned"]]);
    expect(fieldOf(catalog, "t", "type").id).toEqual({ raw: "int unsigned", name: "int", unsigned: true });
  });

  it("give a functional index part no column", async () => {
    const script = `INSERT INTO STATISTICS (NON_UNIQUE, INDEX_NAME, SEQ_IN_INDEX, COLUMN_NAME, EXPRESSION)
      VALUES (0, 'ux', 2, NULL, 'lower(\`a\`)'), (0, 'ux', 1, 'a', NULL)`;
    const { indexes } = tableOf(await catalogOf("8.0.36", [["a", "text"]], script), "t");
    expect(indexes).toEqual([
      { name: "ux", parts: [{ column: "a" }, { expression: "lower(`a`)" }], unique: true },
    ]);
  });

  it("give the table of a check in another view than its clause", async () => {
    const script = String.raw`
      INSERT INTO TABLE_CONSTRAINTS (CONSTRAINT_NAME, CONSTRAINT_TYPE, ENFORCED)
        VALUES ('kind', 'CHECK', 'YES'), ('kind', 'UNIQUE', 'YES'), ('wish', 'CHECK', 'NO');
      INSERT INTO CHECK_CONSTRAINTS VALUES
        ('shop', 'kind', '(a in (_utf8mb4\''x\'',_latin1\''y\''))'), ('shop', 'wish', 'json_valid(a)')`;
    expect(tableOf(await catalogOf("8.0.36", [["a", "longtext"]], script), "t").checks).toEqual([
      { name: "kind", expression: "a in ('x','y')" },
      { name: "wish", expression: "json_valid(a)", unverified: true },
    ]);
  });
});

describe("rows of TiDB", () => {
  const index = (name: string, expression: string) => `INSERT INTO STATISTICS
    (NON_UNIQUE, INDEX_NAME, SEQ_IN_INDEX, COLUMN_NAME, EXPRESSION) VALUES (0, '${name}', 1, 'NULL', ${expression});`;

  it("give the text NULL as the column of an expression, which a real column may also be called", async () => {
    const script = index("computed", "'lower(`a`)'") + index("plain", "NULL");
    const catalog = await catalogOf("8.0.11-TiDB-v7.5.0", [["NULL", "int"]], script);
    expect(tableOf(catalog, "t").indexes.map(({ parts }) => parts)).toEqual([
      [{ expression: "lower(`a`)" }],
      [{ column: "NULL" }],
    ]);
  });

  it("give no column of that name where the expression is not told", async () => {
    const script = `ALTER TABLE STATISTICS ADD EXPRESSION; ${index("computed", "NULL")}`;
    const catalog = await catalogOf("5.7.25-TiDB-v4.0.0", [["a", "int"]], script);
    expect(tableOf(catalog, "t").indexes[0]!.parts).toEqual([{}]);
  });
});

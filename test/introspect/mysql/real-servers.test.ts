import { describe, expect, it } from "vitest";
import { readCatalog } from "../../../src/introspect/mysql/read-catalog.js";
import { hasServer } from "../../support/databases.js";
import { catalogFor, mysqlEngines, suiteDatabase } from "../database.js";
import { expression, fieldOf, literal, read, tableOf, warningsOf, withSession } from "../read.js";

const unknown = { kind: "unknown" };

describe.for(mysqlEngines)("defaults that the catalog cannot hold, on %s", (engine) => {
  const suite = suiteDatabase(
    engine,
    `CREATE TABLE lost (
      fixed binary(4) NOT NULL DEFAULT 0x00ff0001, cut varbinary(8) DEFAULT 0x41ff42, whole varbinary(2) DEFAULT 0xff,
      face varchar(9) NOT NULL DEFAULT 'hi😀', choice enum('a', 'b😀') DEFAULT 'b😀');
    CREATE TABLE \`kept \`\`?\` (
      nothing varbinary(2000) NOT NULL DEFAULT '', padded binary(3) DEFAULT 'ab', zero varbinary(4) DEFAULT 0x410042,
      \`why\`\`?\` varchar(9) CHARSET utf16 NOT NULL DEFAULT 'why?')`,
  );

  // MySQL 8 gives bytes in hexadecimal, and loses only what follows a zero.
  const isHexadecimal = engine === "mysql8";

  it("are unknown and warned of, never wrong", () => {
    expect(fieldOf(suite.catalog, "lost", "default")).toEqual({
      fixed: unknown,
      cut: isHexadecimal ? expression("0x41FF42") : unknown,
      whole: isHexadecimal ? expression("0xFF") : unknown,
      face: unknown,
      choice: unknown,
    });
    const lost = isHexadecimal
      ? ["kept `?.zero", "lost.choice", "lost.face", "lost.fixed"]
      : ["lost.choice", "lost.cut", "lost.face", "lost.fixed", "lost.whole"];
    expect(warningsOf(suite.catalog)).toEqual(lost.map((name) => `lossy-catalog-text ${name}`));
  });

  it("are told from those that it can", () => {
    expect(fieldOf(suite.catalog, "kept `?", "default")).toEqual({
      nothing: literal("''", ""),
      padded: isHexadecimal ? expression("0x6162") : literal("'ab\\0'", "ab\0"),
      zero: isHexadecimal ? unknown : literal("'A\\0B'", "A\0B"),
      "why`?": literal("'why?'", "why?"),
    });
  });

  it("do not hide a connection that is lost while they are checked", async () => {
    const reading = withSession(suite.database, (session) => {
      const query = <Row>(sql: string, parameters?: readonly unknown[]) =>
        sql.includes("DEFAULT(") ? Promise.reject(new Error("lost")) : session.query<Row>(sql, parameters);
      return readCatalog({ ...session, query }, {});
    });
    await expect(reading).rejects.toThrow("lost");
  });

  it("take no more queries when there are many", async () => {
    let [few, many] = [0, 0];
    await read(suite.database, {}, () => few++);
    const columns = Array.from(
      { length: 100 },
      (_, at) => `c${at} varchar(2) DEFAULT 'a?', b${at} varbinary(2) DEFAULT ''`,
    );
    await suite.database.exec(`CREATE TABLE wide (${columns})`);
    const catalog = await read(suite.database, {}, () => many++);
    expect(many).toBe(few);
    expect(catalog.warnings).toEqual(suite.catalog.warnings);
  });
});

describe.skipIf(!hasServer.mysql57)("MySQL 5.7", () => {
  it("gives defaults as bare values", async () => {
    const catalog = await catalogFor(
      "mysql57",
      `CREATE TABLE t (
        quoted varchar(20) DEFAULT 'it''s \\\\ é', word varchar(5) DEFAULT 'NULL', nothing int DEFAULT NULL,
        like_a_call varchar(20) DEFAULT 'CURRENT_TIMESTAMP', huge bigint DEFAULT 9007199254740993,
        flags bit(3) DEFAULT 5, opens time DEFAULT '08:00', changed datetime(3) DEFAULT now(3) ON UPDATE now(3))`,
    );
    expect(catalog).toMatchObject({ product: "MySQL", version: expect.stringMatching(/^5\.7\./) });
    expect(fieldOf(catalog, "t", "default")).toEqual({
      quoted: literal("'it''s \\\\ é'", "it's \\ é"),
      word: literal("'NULL'", "NULL"),
      like_a_call: literal("'CURRENT_TIMESTAMP'", "CURRENT_TIMESTAMP"),
      huge: literal("9007199254740993", "9007199254740993", "number"),
      flags: expression("b'101'"),
      opens: literal("'08:00:00'", "08:00:00"),
      changed: expression("CURRENT_TIMESTAMP(3)"),
    });
    expect(fieldOf(catalog, "t", "onUpdate")).toEqual({ changed: "CURRENT_TIMESTAMP(3)" });
  });

  it("gives JSON, labels and the text of generated columns as they were written", async () => {
    const catalog = await catalogFor(
      "mysql57",
      `CREATE TABLE t (body json, mood enum('a,b', 'it''s', 'c\\\\d', '名'), größe varchar(9),
        label varchar(20) AS (concat('Ã¶ it''s ', größe)) STORED)`,
    );
    expect(tableOf(catalog, "t").columns).toMatchObject([
      { type: { raw: "json", name: "json" } },
      { type: { values: ["a,b", "it's", "c\\d", "名"] } },
      { name: "größe" },
      { generated: { expression: "concat('Ã¶ it\\'s ',`größe`)", stored: true } },
    ]);
  });
});

describe.skipIf(!hasServer.mysql8)("MySQL 8", () => {
  it("gives defaults that are expressions", async () => {
    const catalog = await catalogFor(
      "mysql8",
      `CREATE TABLE t (
        id binary(16) DEFAULT (uuid_to_bin(uuid())), document json DEFAULT ('{"a": "_b"}'),
        note text DEFAULT ('it''s \\\\ é'), word varchar(20) DEFAULT 'it''s \\\\ é', due date DEFAULT (curdate()),
        changed datetime(3) DEFAULT now(3) ON UPDATE now(3))`,
    );
    expect(catalog).toMatchObject({ product: "MySQL", version: expect.stringMatching(/^8\./) });
    expect(fieldOf(catalog, "t", "default")).toEqual({
      id: expression("(uuid_to_bin(uuid()))"),
      document: expression(`('{"a": "_b"}')`),
      note: expression("('it\\'s \\\\ é')"),
      word: literal("'it''s \\\\ é'", "it's \\ é"),
      due: expression("(curdate())"),
      changed: expression("CURRENT_TIMESTAMP(3)"),
    });
    expect(fieldOf(catalog, "t", "generated")).toEqual({});
  });

  it.for(["geöffnet", "名 🎈 €", "Ã¶"])("gives %s in an expression as it was written", async (text) => {
    const catalog = await catalogFor(
      "mysql8",
      `CREATE TABLE t (größe varchar(20) DEFAULT ('${text}'), is_open int AS (größe = '${text}') STORED,
        CONSTRAINT known CHECK (größe IN ('${text}', 'zu')), INDEX opened ((größe = '${text}')))`,
    );
    expect(tableOf(catalog, "t")).toMatchObject({
      columns: [{ default: { sql: `('${text}')` } }, { generated: { expression: `\`größe\` = '${text}'` } }],
      checks: [{ name: "known", expression: `\`größe\` in ('${text}','zu')` }],
      indexes: [{ parts: [{ expression: `\`größe\` = '${text}'` }] }],
    });
  });

  it("gives each column its own reference system, and tells an invisible index", async () => {
    const catalog = await catalogFor(
      "mysql8",
      "CREATE TABLE t (a point SRID 4326, b point, c int, INDEX seen (c), INDEX unseen (c) INVISIBLE)",
    );
    const { columns, indexes } = tableOf(catalog, "t");
    expect(columns.map(({ type }) => type.srid)).toEqual([4326, undefined, undefined]);
    expect(indexes.filter(({ invisible }) => invisible).map(({ name }) => name)).toEqual(["unseen"]);
  });

  it("gives a check that is not enforced, and a key that the server made up", async () => {
    const catalog = await catalogFor(
      "mysql8",
      `SET sql_generate_invisible_primary_key = ON;
      CREATE TABLE t (a int, CONSTRAINT wish CHECK (a > 0) NOT ENFORCED)`,
    );
    expect(tableOf(catalog, "t")).toMatchObject({
      columns: [{ name: "my_row_id", invisible: true }, { name: "a" }],
      primaryKey: { columns: ["my_row_id"] },
      checks: [{ name: "wish", expression: "`a` > 0", unverified: true }],
    });
  });
});

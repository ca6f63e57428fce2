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

  it("are unknown and warned of, never wrong", () => {
    expect(Object.values(fieldOf(suite.catalog, "lost", "default"))).toEqual(Array(5).fill(unknown));
    expect(warningsOf(suite.catalog)).toEqual(
      ["choice", "cut", "face", "fixed", "whole"].map((name) => `lossy-catalog-text lost.${name}`),
    );
  });

  it("are told from those that it can", () => {
    expect(fieldOf(suite.catalog, "kept `?", "default")).toEqual({
      nothing: literal("''", ""),
      padded: literal("'ab\\0'", "ab\0"),
      zero: literal("'A\\0B'", "A\0B"),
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

import { describe, expect, it } from "vitest";
import { looseComparison } from "../../src/targets/shared/loose-comparison.js";
import { everyEngine, type TestDatabase } from "../support/databases.js";
import { catalogFor, databaseFor } from "./database.js";
import { read, tableOf } from "./read.js";

const unlike = { ignoresCase: "E", ignoresAccents: "é", ignoresTrailingSpaces: "e " };

const types: Record<string, string[]> = {
  postgres: ["text", "char(4)", "citext", "text COLLATE base", "folded"],
  sqlite: ["text", "text COLLATE nocase", "text COLLATE rtrim"],
  mysql: ["", "general_ci", "bin", "nopad_bin", "unicode_nopad_ci", "uca1400_as_ci", "uca1400_ai_cs"]
    .map((name) => `varchar(4) ${name && `COLLATE utf8mb4_${name}`}`)
    .concat("varbinary(4)"),
  mysql57: ["char(4)", "varchar(4) COLLATE utf8mb4_bin", "text COLLATE utf8_unicode_520_ci", "varbinary(4)"],
  mysql8: [
    "",
    "general_ci",
    "bin",
    "0900_bin",
    "0900_as_ci",
    "0900_as_cs",
    "ja_0900_as_cs_ks",
    "de_pb_0900_ai_ci",
  ].map((name) => `varchar(4) ${name && `COLLATE utf8mb4_${name}`}`),
};

const preamble = `CREATE EXTENSION citext; CREATE COLLATION base
  (provider = icu, locale = '@colStrength=primary', deterministic = false); CREATE DOMAIN folded AS text COLLATE base;`;

/** What the server overlooks in a column that holds `e`, or undefined for nothing. */
async function overlooked(database: Pick<TestDatabase, "query">, column: string) {
  const found: Record<string, boolean> = {};
  for (const [trait, text] of Object.entries(unlike)) {
    found[trait] = (await database.query(`SELECT 1 FROM t WHERE ${column} = '${text}'`)).length > 0;
  }
  // A linguistic collation may overlook none of those, and still skip a soft hyphen.
  const skipsHyphen = (await database.query(`SELECT 1 FROM t WHERE ${column} = 'e\u00ad'`)).length > 0;
  return skipsHyphen || Object.values(found).includes(true) ? found : undefined;
}

describe("a loose comparison", () => {
  it.for(everyEngine)("is what the server does on %s", async (engine) => {
    const columns = types[engine]!.map((type, at) => `c${at} ${type}`);
    const database = (await databaseFor(
      engine,
      `${engine === "postgres" ? preamble : ""} CREATE TABLE t (${columns});
      INSERT INTO t VALUES (${columns.map(() => "'e'")})`,
    )) as TestDatabase;
    const catalog = await read(database);
    const table = tableOf(catalog, "t");
    for (const [at, column] of table.columns.entries()) {
      expect(looseComparison(catalog, table, column), columns[at]).toEqual(
        await overlooked(database, column.name),
      );
    }
  });

  it("follows the collation on SQL Server, which always pads", async () => {
    const script = "CREATE TABLE t (a nvarchar(4), b varchar(4) COLLATE Latin1_General_BIN2, c int)";
    const catalog = await catalogFor("mssql", script);
    const table = tableOf(catalog, "t");
    expect(table.columns.map((column) => looseComparison(catalog, table, column))).toEqual([
      { ignoresCase: true, ignoresAccents: false, ignoresTrailingSpaces: true },
      { ignoresCase: false, ignoresAccents: false, ignoresTrailingSpaces: true },
      undefined,
    ]);
  });
});

import { expect, test } from "vitest";
import { generate, inspect, type Config } from "../../src/index.js";
import { engines, everyEngine, hasServer } from "../support/databases.js";
import { dialectOf } from "../support/schemas.js";
import { scratchFolder } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { pasted } from "./support.js";

const sample = (source: string, config: Config = {}) =>
  inspect({ cwd: scratchFolder(), source, sample: true, ...config });

const tables = (text: string) => `
  CREATE TABLE region (code ${text} PRIMARY KEY);
  CREATE TABLE tag (id int PRIMARY KEY);
  CREATE TABLE shop (id int PRIMARY KEY, region_code ${text}, opened date, closed date);
  CREATE TABLE shop_tag (shop_id int NOT NULL, tag_id int NOT NULL, PRIMARY KEY (shop_id, tag_id));
  INSERT INTO region VALUES ('NORTH'); INSERT INTO tag VALUES (1);
  INSERT INTO shop VALUES (1, 'NORTH', '2000-01-01', NULL), (2, NULL, NULL, NULL);
  INSERT INTO shop_tag VALUES (1, 1);`;

const relations = {
  references: [
    { table: "shop", columns: ["region_code"], target: "region" },
    { table: "shop_tag", columns: ["shop_id"], target: "shop" },
    { table: "shop_tag", columns: ["tag_id"], target: "tag" },
  ],
};

const oddKeys = `INSERT INTO shop VALUES (3, 'north', NULL, NULL), (4, 'North', NULL, NULL), (5, 'gone', NULL, NULL);
  INSERT INTO shop_tag VALUES (1, 7);`;
const zeroDates = "SET sql_mode = ''; UPDATE shop SET opened = '2020-00-05' WHERE id = 2;";

const ordinaryRows = {
  postgres: `CREATE EXTENSION citext; ${tables("citext")}`,
  mysql: tables("varchar(10)"),
  sqlite: tables("text COLLATE NOCASE"),
};

// PGlite is loaded without citext.
const onServers = everyEngine.filter((engine) => engine !== "postgres" || hasServer.postgres);

test.each(onServers)("on %s, each kind of rare value is counted, and none is printed", async (engine) => {
  const dialect = dialectOf(engine);
  const database = await temporaryDatabase(engine, ordinaryRows[dialect]);
  expect((await sample(database.url, { relations })).advice).toEqual([]);

  await database.exec(oddKeys + (dialect === "mysql" ? zeroDates : ""));
  const inspection = await sample(database.url, { relations });
  const found = inspection.advice.map(
    ({ code, object, evidence }) => `${code} ${object.replace("public.", "")}: ${evidence}`,
  );
  expect(found.sort()).toEqual([
    "dangling-key shop.region_code: In all 5 rows, 1 has one.",
    "dangling-key shop_tag.tag_id: In all 2 rows, 1 has one.",
    "respelled-key shop.region_code: In all 5 rows, 2 have one.",
    ...(dialect === "mysql" ? ["zero-date shop.opened: In all 5 rows, 1 has one."] : []),
  ]);
  expect(JSON.stringify(inspection)).not.toMatch(/north|gone|2020/i);
  expect(inspection.warnings).toEqual([]);
});

test.runIf(engines.includes("mysql")).each(["typeorm", "mikro-orm", "sequelize"] as const)(
  "the line that is printed for %s installs safeguards, and is then not printed again",
  async (target) => {
    const { url } = await temporaryDatabase("mysql", ordinaryRows.mysql + oddKeys + zeroDates);
    const { safeguards } = pasted(await sample(url, { relations, target })) as Config;
    expect(safeguards?.length).toBeGreaterThan(0);

    const installed = async (config: Config) => {
      const result = await generate({ cwd: scratchFolder(), source: url, relations, target, ...config });
      return result.safeguards.map(({ name }) => name);
    };
    expect(await installed({})).toEqual([]);
    expect(await installed({ safeguards })).toEqual(expect.arrayContaining([...safeguards!]));
    for (const given of [safeguards, "all"] as const)
      expect(pasted(await sample(url, { relations, target, safeguards: given }))).toEqual({});
  },
);

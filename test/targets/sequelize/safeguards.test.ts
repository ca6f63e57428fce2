import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, type Config } from "../../../src/index.js";
import { safeguards } from "../../../src/targets/sequelize/safeguards.js";
import { engines, type TestEngine } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { fromRoot } from "../../support/paths.js";
import { corpusSchema, fixture, hasCorpus } from "../../support/schemas.js";
import { readFiles, scratchFolder } from "../../support/scratch.js";
import { temporaryDatabase } from "../../support/temporary-database.js";

async function generateFrom(engine: TestEngine, script: string, config?: Config) {
  const cwd = scratchFolder();
  const { url } = await temporaryDatabase(engine, script);
  const result = await generate({ ...config, source: url, target: "sequelize", out: "out", cwd });
  const files = readFiles(join(cwd, "out"));
  const support = Object.keys(files).filter((path) => path.includes("support"));
  const uses = result.safeguards.map(({ name, entity }) => `${entity} ${name}`);
  return { files, support, uses };
}

const keysOnMysql = `
  CREATE TABLE land (code char(2) PRIMARY KEY, founded date, seen datetime(6) DEFAULT CURRENT_TIMESTAMP(6));
  CREATE TABLE member (id char(36) DEFAULT uuid() PRIMARY KEY, email varchar(40) UNIQUE, land_code char(2) REFERENCES land (code),
    settings json, fee decimal(8, 2), due date DEFAULT curdate(), doubled int AS (fee * 2), changed timestamp DEFAULT CURRENT_TIMESTAMP);
  CREATE TABLE note (id bigint AUTO_INCREMENT PRIMARY KEY, member_id char(36) REFERENCES member (id), made datetime);
  CREATE TRIGGER stamp BEFORE INSERT ON note FOR EACH ROW SET NEW.made = now();
  CREATE TRIGGER touch BEFORE UPDATE ON member FOR EACH ROW SET NEW.changed = now();
  CREATE VIEW emails AS SELECT email FROM member;`;

const ofCorpus = (name: string, engine: TestEngine) => ({
  name,
  engine,
  script: () => corpusSchema(name, engine),
});
const withCorpus = isFullRun && hasCorpus;
const ordinary = [
  { name: "a blog", engine: "postgres" as const, script: () => fixture("sequelize", "blog") },
  { name: "text and uuid keys", engine: "mysql" as const, script: () => keysOnMysql },
  ...(withCorpus
    ? [...engines.map((engine) => ofCorpus("chinook", engine)), ofCorpus("northwind", "postgres")]
    : []),
].filter(({ engine }) => engines.some((one) => one === engine));

test.for(ordinary)(
  "$name on $engine gets no safeguard, and at most 150 lines",
  async ({ engine, script }) => {
    const { files, support, uses } = await generateFrom(engine, script());
    expect(uses).toEqual([]);
    const ofSafeguards = safeguards.flatMap((one) => one.files.map((path) => `support/${path}.ts`));
    expect(support.filter((path) => ofSafeguards.includes(path) || path.includes("internals"))).toEqual([]);
    expect(support.flatMap((path) => files[path]!.trimEnd().split("\n")).length).toBeLessThanOrEqual(150);
  },
);

test("timestamptz, JSON and integers have Sequelize's own types", async () => {
  const { files } = await generateFrom("postgres", fixture("sequelize", "blog"));
  expect(files["post.schema.ts"]).toMatch(/DataTypes\.BIGINT.*DataTypes\.JSONB.*DataTypes\.DATE/s);
  expect(files["post.schema.ts"]).not.toContain("mapping-support");
});

test.runIf(withCorpus)("in Pagila only the payment gets safeguards", async () => {
  const { files, uses } = await generateFrom("postgres", corpusSchema("pagila", "postgres"));
  expect(uses).toEqual(["Payment keepTimeTexts", "Payment findByStoredKey"]);
  expect(
    Object.keys(files).filter((path) => /^[^/]+\.schema/.test(path) && files[path]!.includes("timeType")),
  ).toEqual(["payment.schema.ts"]);
});

test.for(engines)("with every safeguard, %s gets no file of another engine", async (engine) => {
  const { support } = await generateFrom(engine, fixture("all-types", engine), { safeguards: "all" });
  const named = support.flatMap((path) => /\/(postgres|mysql|sqlite|mssql)-/.exec(path)?.[1] ?? []);
  expect([...new Set(named)]).toEqual([engine]);
});

test("a safeguard that is named is added, and no other", async () => {
  const script = "CREATE TABLE item (id integer PRIMARY KEY, price real)";
  const { files, uses } = await generateFrom("sqlite", script, { safeguards: ["refuseIgnoredKeys"] });
  expect(uses).toEqual(["Item refuseIgnoredKeys"]);
  expect(files["index.ts"]).toMatch(/\{\n {2}refuseIgnoredKeys\(sequelize\);\n {2}initItem/);
});

test("the manual lists each safeguard with its cost, and each has its files", () => {
  const page = readFileSync(fromRoot("docs/sequelize.md"), "utf8");
  const section = page.slice(page.indexOf("## Safeguards"), page.indexOf("## Limits"));
  const listed = [...section.matchAll(/^\| `(\w+)` +\|([^|]*)\|[^|]*\|([^|]*)\|$/gm)].map(
    ([, name, when, cost]) => ({
      name,
      isEverNeeded: when!.trim() !== "",
      cost: cost!.trim().replaceAll("`", ""),
    }),
  );
  const rows = safeguards.map(({ name, neededBecause, cost = "" }) => ({
    name,
    isEverNeeded: Boolean(neededBecause),
    cost,
  }));
  expect(new Set(listed)).toEqual(new Set(rows));
  expect(
    safeguards.flatMap(({ files }) => files).filter((path) => !existsSync(fromRoot("support", `${path}.ts`))),
  ).toEqual([]);
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { watch } from "../../src/api/watch.js";
import { generate, snapshot, type Config, type GenerateResult } from "../../src/index.js";
import { queryLookups } from "../../src/introspect/read-lookups.js";
import { mikroOrm6 } from "../conformance/mikro-orm/adapter.js";
import { compile, generateProject } from "../conformance/project.js";
import { sequelize } from "../conformance/sequelize/adapter.js";
import { typeorm } from "../conformance/typeorm/adapter.js";
import { start } from "../support/cli.js";
import { everyEngine, hasServer } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { temporaryDatabase } from "../support/temporary-database.js";

const script = (keyType = "integer") => `
  CREATE TABLE order_state (id ${keyType} PRIMARY KEY, code varchar(300));
  CREATE TABLE currency (code varchar(3) PRIMARY KEY, title varchar(20) NOT NULL);
  CREATE TABLE purchase (
    id integer PRIMARY KEY, state_id ${keyType} NOT NULL, currency_code varchar(3),
    blood varchar(9) NOT NULL DEFAULT 'A+' CHECK (blood IN ('A+', 'A-', '0', 'Infinity', 'it''s', '')),
    FOREIGN KEY (state_id) REFERENCES order_state (id), FOREIGN KEY (currency_code) REFERENCES currency (code));
  INSERT INTO order_state VALUES (10, 'on hold'), (2, 'PAID'), (-1, NULL);
  INSERT INTO currency VALUES ('USD', 'US dollar'), ('EUR', 'Euro');
  INSERT INTO purchase VALUES (1, 2, 'EUR', 'A-');`;

const tables: Config["tables"] = {
  order_state: { enum: { value: "id", label: "code" } },
  currency: { enum: { value: "code", label: "title", name: "Money" } },
};

const membersOf = ({ model }: Pick<GenerateResult, "model">, name: string) =>
  model.enums.find((one) => one.name === name)?.members?.map(({ name, value }) => [name, value]);

async function shop(engine: (typeof everyEngine)[number] = "sqlite") {
  const database = await temporaryDatabase(engine, script());
  return { database, options: { cwd: scratchFolder(), source: database.url, out: "db", tables } };
}

test.each(isFullRun ? everyEngine : (["sqlite"] as const))(
  "on %s, the rows of a lookup table type its foreign keys, also from a snapshot",
  async (engine) => {
    const { options } = await shop(engine);
    const result = await generate(options);
    expect(membersOf(result, "OrderStateId")).toEqual([
      ["Minus1", -1],
      ["Paid", 2],
      ["OnHold", 10],
    ]);
    expect(membersOf(result, "Money")).toEqual([
      ["Euro", "EUR"],
      ["UsDollar", "USD"],
    ]);
    const files = readFiles(join(options.cwd, "db"));
    expect(files["purchase.ts"]).toMatch(/stateId!: OrderStateId;[^]*currencyCode!: Money \| null;/);
    expect(files["order-state.ts"]).toContain("id!: number;");

    await snapshot("schema.json", options);
    await generate({ ...options, source: "schema.json", out: "saved" });
    expect(readFiles(join(options.cwd, "saved"))).toEqual(files);
  },
);

test("SQL Server is asked for a bounded number of committed rows", async () => {
  const asked: string[] = [];
  const query = async <Row>(sql: string) => (asked.push(sql), [{ v: "1", l: null }] as Row[]);
  const database = { engine: "mssql", product: "SQL Server", version: "16", defaultSchema: "dbo" } as const;
  await queryLookups({ query }, database, [{ schema: "dbo", name: "a]b", value: "id", label: "key" }], 30);
  expect(asked).toEqual([
    "SELECT TOP (1001) CAST(s.[id] AS nvarchar(201)) AS v, CAST(s.[key] AS nvarchar(201)) AS l FROM [dbo].[a]]b] s WHERE s.[id] IS NOT NULL",
  ]);
});

test.runIf(hasServer.postgres)(
  "rows that a policy would hide give an error, and never a shorter enum",
  async () => {
    const { database, options } = await shop("postgres");
    await database.exec("ALTER TABLE currency ENABLE ROW LEVEL SECURITY");
    // A role that every server has, which may select and is subject to policies.
    const source = `${database.url}?options=${encodeURIComponent("-c role=pg_read_all_data")}`;
    await expect(generate({ ...options, source })).rejects.toMatchObject({
      message: expect.stringContaining("row-level security"),
      hint: expect.stringContaining("select all their rows"),
    });
  },
);

test("a snapshot holds no row unless asked to, and says so when one is wanted", async () => {
  const { options } = await shop();
  await snapshot("plain.json", { ...options, tables: {} });
  expect(readFileSync(join(options.cwd, "plain.json"), "utf8")).not.toContain("Euro");
  await expect(generate({ ...options, source: "plain.json" })).rejects.toThrow(
    "the snapshot lacks the rows of currency",
  );
  expect((await snapshot("some.json", { ...options, exclude: ["currency"] })).lookups).toHaveLength(1);
});

const many =
  "WITH RECURSIVE n(i) AS (SELECT 11 UNION ALL SELECT i + 1 FROM n LIMIT 998) INSERT INTO order_state SELECT i, i FROM n";

test.each<[string, Config["tables"], string]>([
  [many, tables, "order_state has more than 1000 rows"],
  [`UPDATE order_state SET code = '${"x".repeat(201)}'`, tables, "more than 200 characters"],
  ["DELETE FROM currency", tables, "currency has no rows"],
  ["UPDATE order_state SET id = 9007199254740993 WHERE id = 10", tables, "no whole number"],
  ["", { currency: { enum: { value: "title", label: "code" } } }, "currency.title is not unique"],
  ["", { currency: { enum: { value: "code", label: "titel" } } }, 'has no column "titel"'],
  [
    "ALTER TABLE currency ADD flag blob",
    { currency: { enum: { value: "code", label: "flag" } } },
    "is of type",
  ],
])("a table that makes no enum is refused (%#)", async (change, tables, message) => {
  const { database, options } = await shop();
  await database.exec(change);
  await expect(generate({ ...options, tables })).rejects.toThrow(message);
});

test("a new row is seen by a check and by a watch, takes no name that is in use, and leaves an edit", async () => {
  const { database, options } = await shop();
  await generate(options);
  const path = join(options.cwd, "db/enums.ts");
  writeFileSync(path, readFileSync(path, "utf8").replace("  Paid =", "  /** Mine. */\n  Paid ="));
  expect((await generate({ ...options, dryRun: true })).changed).toBe(false);
  await database.exec("INSERT INTO order_state VALUES (1, 'paid')");
  expect((await generate({ ...options, dryRun: true })).changed).toBe(true);

  const stop = new AbortController();
  const results: GenerateResult[] = [];
  const onResult = (result: GenerateResult) =>
    void (results.push(result) === 1
      ? database.exec("INSERT INTO order_state VALUES (3, 'sent')")
      : stop.abort());
  const watcher = { intervalSeconds: 0.01, onResult, onProblem: () => stop.abort(), onRecovery() {} };
  await expect(watch({ ...options, signal: stop.signal }, watcher)).rejects.toThrow(/abort/i);
  expect(readFileSync(path, "utf8")).toContain("  Paid2 = 1,\n  /** Mine. */\n  Paid = 2,\n  Sent = 3,\n");
});

test("a folder with an edited enums.ts goes from unions to enums and back", async () => {
  const { options } = await shop();
  await generate(options);
  const path = join(options.cwd, "db/enums.ts");
  const edited = `${readFileSync(path, "utf8")}\nexport const mine = 1;\n`;
  writeFileSync(path, edited);
  await generate({ ...options, enums: "enum" });
  expect(readFileSync(path, "utf8")).toMatch(
    /export enum PurchaseBlood \{[^]*export const purchaseBloodValues[^]*mine/,
  );
  await generate(options);
  expect(readFileSync(path, "utf8")).toBe(edited);
});

describe.runIf(isFullRun)("the members equal what the ORM reads", () => {
  const reads = {
    typeorm: `import * as source from "./data-source.js";
      const orm = await source.dataSource.initialize();
      const row = await orm.getRepository(db.Purchase).findOneByOrFail({ stateId: db.OrderStateId.Paid });
      await orm.destroy();`,
    "mikro-orm": `import { MikroORM } from "@mikro-orm/core";
      import config from "./data-source.js";
      const orm = await MikroORM.init(config);
      const row = await orm.em.fork().findOneOrFail(db.Purchase, { state: db.OrderStateId.Paid });
      await orm.close();`,
    sequelize: `import { sequelize } from "./data-source.js";
      const row = await db.Purchase.findOne({ where: { stateId: db.OrderStateId.Paid }, rejectOnEmpty: true });
      await sequelize.close();`,
  };

  test.each([
    ["typeorm", "postgres", "decorators", typeorm],
    ["typeorm", "mysql", "schema", typeorm],
    ["mikro-orm", "postgres", "schema", mikroOrm6],
    ["mikro-orm", "sqlite", "decorators", mikroOrm6],
    ["sequelize", "postgres", "schema", sequelize],
    ["sequelize", "mysql", "schema", sequelize],
  ] as const)("in %s on %s, with a bigint key", async (name, engine, style, adapter) => {
    const { url } = await temporaryDatabase(engine, script("bigint"));
    const project = await generateProject(adapter, style, url, { tables, enums: "enum" });
    writeFiles(project.folder, {
      "src/use.ts": `import * as db from "./index.js";
        ${reads[name]}
        const state: db.OrderStateId | undefined = row.stateId;
        console.log(state === db.OrderStateId.Paid, row.currencyCode === db.Money.Euro, row.blood === db.PurchaseBlood.AMinus);
        console.log(db.purchaseBloodValues.length, db.PurchaseBlood._Infinity);`,
    });
    expect(await compile(project, { moduleSystem: "esm" })).toEqual([]);
    const ran = start(process.execPath, ["dist/use.js"], { cwd: project.folder, env: { DATABASE_URL: url } });
    expect(await ran.finished).toMatchObject({ stdout: "true true true\n6 Infinity\n" });
  });
});

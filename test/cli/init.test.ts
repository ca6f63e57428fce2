import { existsSync, readFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { init } from "../../src/api/init.js";
import { loadConfig } from "../../src/config/load-config.js";
import { generate, inspect } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { createMssqlDatabase } from "../support/mssql/database.js";
import { corpusSchema, fixture, hasCorpus } from "../support/schemas.js";
import { scratchFolder } from "../support/scratch.js";
import { alterShop } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { typeErrors, userProject } from "../support/user-project.js";

const configIn = (cwd: string) => join(cwd, "tablewright.config.ts");
const textIn = (cwd: string) => readFileSync(configIn(cwd), "utf8");

test("a first run leads to init, which suggests what a NextAuth schema has and nothing else", async () => {
  const { url } = await temporaryDatabase("postgres", fixture("next-auth", "postgres"));
  const cwd = scratchFolder();
  const first = await runCli(["generate", url, "--out", "db", "--target", "sequelize"], { cwd });
  expect(first.stdout).toContain("`tablewright init --out db`");
  expect(first.stdout).toMatch(
    /relations\.references gives a navigation to 1 column .* public\.AuditEvent\.userId/,
  );

  const started = await runCli(["init", url, "--out", "db"], { cwd });
  expect(started).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("set DATABASE_URL"),
  });
  expect(textIn(cwd)).not.toMatch(/postgres:|127\.0\.0\.1/);
  expect(await loadConfig(configIn(cwd))).toEqual({
    out: "db",
    target: "sequelize",
    style: "schema",
    columns: {
      "*.createdAt": { role: "created" },
      "AuditEvent.createdAt": { role: false },
      "*.updatedAt": { role: "updated" },
      "User.deletedAt": { role: "deleted" },
      "Customer.version": { role: "version" },
      "Account.access_token": { hidden: true },
      "Account.id_token": { hidden: true },
      "Account.refresh_token": { hidden: true },
      "Session.sessionToken": { hidden: true },
      "User.passwordHash": { hidden: true },
      "User.twoFactorSecret": { hidden: true },
    },
    relations: { references: [{ table: "AuditEvent", columns: ["userId"], target: "User" }] },
  });

  const rolesIn = async (config?: false) => {
    const { model } = await generate({ cwd, source: url, config, dryRun: true });
    return model.entities.flatMap(({ properties }) =>
      properties.filter(({ role, hidden }) => role ?? hidden),
    );
  };
  expect(await rolesIn()).toHaveLength(15);
  expect(await rolesIn(false)).toEqual([]);
});

test("a file, the filters and odd names land in a config that needs no argument", async () => {
  const cwd = scratchFolder();
  alterShop(
    cwd,
    `CREATE TABLE tbl_user (id INTEGER PRIMARY KEY, "created at" DATETIME, created_on DATETIME, lock_version INTEGER);
     CREATE TABLE "tbl_a*\n""b" (id INTEGER PRIMARY KEY, user_id INTEGER, "pass.word" TEXT, "[password]" TEXT);
     CREATE TABLE tbl_note (id INTEGER PRIMARY KEY, note_id INTEGER, parent_id INTEGER,
       delete_at DATETIME, version INTEGER NOT NULL DEFAULT 1);
     CREATE TABLE old (password TEXT);`,
  );
  await init({ cwd, source: "sqlite:shop.db", exclude: ["old"], config: "conf/db.mjs" });
  const config = await loadConfig(join(cwd, "conf/db.mjs"));
  expect(config).toMatchObject({
    source: "../shop.db",
    exclude: ["old"],
    naming: { stripPrefixes: ["tbl"] },
  });
  expect(config.columns).toEqual({
    "tbl_user.lock_version": { role: "version" },
    'tbl_a*\n"b.[password]': { hidden: true },
  });
  expect(config.relations?.references?.map(({ columns }) => columns)).toEqual([["user_id"], ["parent_id"]]);
  const { entities } = (await generate({ cwd, config: "conf/db.mjs", dryRun: true })).model;
  expect(entities.map(({ name }) => name)).toEqual(["AB", "Note", "User"]);
  expect(entities[0]?.properties.filter(({ hidden }) => hidden)).toHaveLength(1);
});

test("a database that is out of reach stops init only if it was asked for", async () => {
  const server = createServer((socket) => socket.destroy());
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const url = `postgres://ann:hunter22@127.0.0.1:${(server.address() as AddressInfo).port}/shop`;
  const [plain, unasked, asked] = [
    scratchFolder(),
    scratchFolder({ ".env": `DATABASE_URL=${url}` }),
    scratchFolder(),
  ];
  const runs = await Promise.all([
    runCli(["init"], { cwd: plain }),
    runCli(["init"], { cwd: unasked }),
    runCli(["init", url], { cwd: asked }),
  ]).finally(() => server.close());
  expect(runs).toMatchObject([
    { status: 0, stdout: "Wrote tablewright.config.ts\n", stderr: "" },
    { status: 0, stderr: expect.stringContaining("has no suggestions") },
    { status: 2 },
  ]);
  expect(JSON.stringify(runs)).not.toContain("hunter22");
  expect(textIn(unasked)).toBe(textIn(plain));
  expect(existsSync(configIn(asked))).toBe(false);
});

describe.runIf(hasCorpus)("on the corpus", () => {
  const schemas = {
    postgres: ["supabase"],
    mysql: ["wordpress"],
    sqlite: ["synapse"],
    mssql: ["sakila"],
  };

  test("each config loads, type-checks and gives a model with no warning of its own", async () => {
    const compilerOptions = { module: "NodeNext", strict: true, skipLibCheck: true, types: ["node"] };
    const cwd = userProject({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
    for (const [engine, names] of Object.entries(schemas) as [keyof typeof schemas, string[]][]) {
      for (const name of names) {
        const script = corpusSchema(name, engine);
        const database = await (engine === "mssql"
          ? createMssqlDatabase(script)
          : temporaryDatabase(engine, script));
        const options = { cwd, source: database.url, config: `${name}-${engine}.ts` };
        expect((await init(options)).suggestions?.columns).not.toEqual([]);
        const { warnings } = await inspect(options);
        expect(warnings.filter(({ code }) => /passed-over|unused-glob|not-applied/.test(code))).toEqual([]);
        if (engine === "mssql") await database.drop();
      }
    }
    expect(await typeErrors(cwd)).toBe("");
  });
});

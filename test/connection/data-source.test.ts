import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { generate } from "../../src/index.js";
import { needsUrlParser } from "../../src/introspect/needs-url-parser.js";
import { hasServer } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { freePort } from "../support/servers/process.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { runTypeScript, userProject } from "../support/user-project.js";
import { countingPrograms } from "./counting-programs.js";

// Nothing in this block connects.
describe("the parser is needed", () => {
  const cwd = scratchFolder({ "app.db": "SQLite format 3\0", "schema.json": "{}" });
  const needs = (source: string) => {
    const [byOrm, byDriver] = [false, true].map((driverReads) => needsUrlParser(source, cwd, driverReads));
    return byDriver ? "always" : byOrm ? "unless the driver reads the URL" : "never";
  };

  beforeEach(() => {
    for (const name of Object.keys(process.env)) if (/^(PG|MYSQL_)/.test(name)) vi.stubEnv(name, undefined);
    vi.stubEnv("HOME", cwd);
  });
  afterEach(() => void vi.unstubAllEnvs());

  test.each([
    ["postgres://ann:secret@db:5432/shop", "never"],
    ["postgresql://ann:p%40ss@db/shop", "never"],
    ["mariadb://ann@db/shop", "never"],
    ["app.db", "never"],
    ["sqlite:app.db", "never"],
    ["file:./app.db", "never"],
    [`sqlite://${join(cwd, "app.db")}`, "never"],
    ["schema.json", "never"],
    ["postgres://ann@db/shop?sslmode=disable", "unless the driver reads the URL"],
    ["postgres://ann@db/shop?sslmode=verify-full&application_name=a", "unless the driver reads the URL"],
    ["postgres://ann@db/shop?sslmode=require", "always"],
    ["postgres://ann@db/shop?sslaccept=strict", "always"],
    ["postgres://ann@db/shop?schema=sales", "always"],
    ["postgres://ann:p@ss@db/shop", "always"],
    ["postgres://ann:%E9@db/shop", "always"],
    ["postgres://ann@[::1]/shop", "always"],
    ["postgres://ann@a,b/shop", "always"],
    ["postgres:///shop?host=/run/postgresql", "always"],
    ["jdbc:postgresql://db/shop", "always"],
    ['"postgres://ann@db/shop"', "always"],
    ["host=db dbname=shop", "always"],
    ["mysql://ann@db/shop?ssl-mode=REQUIRED", "always"],
    ["mysql://ann@db/my%20shop", "always"],
    ["mssql://ann:secret@db/shop", "always"],
    ["Data Source=app.db", "always"],
    ["file:app.db?mode=ro", "always"],
  ])("for %s: %s", (source, expected) => {
    expect(needs(source)).toBe(expected);
  });

  test.each([
    ["PGSSLMODE", "postgres://ann:secret@db:5432/shop"],
    ["PGPORT", "postgres://ann:secret@db/shop"],
    ["MYSQL_PWD", "mysql://ann@db/shop"],
  ])("where %s completes the URL", (variable, source) => {
    vi.stubEnv(variable, "1");
    expect(needs(source)).toBe("always");
  });
});

/** A database with a login of its own, whose password has every kind of character that a plain URL may have. */
async function databaseWithLogin(engine: "postgres" | "mysql") {
  const database = await temporaryDatabase(
    engine,
    "CREATE TABLE note (id integer PRIMARY KEY); INSERT INTO note VALUES (7)",
  );
  const user = `ann_${randomBytes(4).toString("hex")}`;
  const encoded = "a.~!*()$+,=&-_%40%2F%3A%2541%23%3F%20";
  const password = decodeURIComponent(encoded);
  const [create, drop] = {
    postgres: [`CREATE USER ${user} PASSWORD '${password}'`, `DROP OWNED BY ${user}; DROP USER ${user}`],
    mysql: [`CREATE USER ${user} IDENTIFIED BY '${password}'`, `DROP USER ${user}`],
  }[engine];
  await database.exec(`${create}; GRANT SELECT ON note TO ${user}`);
  onTestFinished(() => database.exec(drop!));
  const { host, pathname } = new URL(database.url);
  return `${user}:${encoded}@${host}${pathname}`;
}

const runs = (Object.keys(countingPrograms) as (keyof typeof countingPrograms)[])
  .flatMap((target) => (["postgres", "mysql"] as const).map((engine) => ({ target, engine })))
  .filter(({ engine }, at) => hasServer[engine] && (isFullRun || at === 1));

describe.each(runs)("the data source of $target on $engine", ({ target, engine }) => {
  async function application(source: string) {
    const cwd = userProject({ "main.ts": countingPrograms[target] });
    await generate({ cwd, source, target, out: "out" });
    const hasParser = `support/connection/${engine}.ts` in readFiles(join(cwd, "out"));
    return {
      hasParser,
      run: (url?: string) => runTypeScript("main.ts", cwd, url ? { DATABASE_URL: url } : {}),
    };
  }
  const refusal = (text: string) => ({ status: 1, stderr: expect.stringContaining(`Error: ${text}`) });

  test("hands a plain URL to the ORM, and refuses what that would misread", async () => {
    const address = await databaseWithLogin(engine);
    const { hasParser, run } = await application(`${engine}://${address}`);
    expect(hasParser).toBe(false);
    const otherScheme = engine === "mysql" ? "mariadb" : "postgresql";
    expect(await run(`${otherScheme}://${address}`)).toMatchObject({ status: 0, stdout: "1\n" });

    const isReadByDriver = engine === "postgres" && target !== "mikro-orm";
    expect(await run(`${engine}://${address}?ssl-mode=REQUIRED`)).toMatchObject(
      refusal(isReadByDriver ? "The driver would ignore" : "DATABASE_URL has parameters"),
    );
    if (!isFullRun) return;
    expect(await run(`${engine}://${address}`)).toMatchObject({ status: 0, stdout: "1\n" });
    expect(await run()).toMatchObject(refusal("DATABASE_URL is not set"));
    expect(await run(`host=127.0.0.1 port=${await freePort()}`)).toMatchObject(
      refusal("DATABASE_URL must be"),
    );
    // The server has no certificate that could pass, so success would mean that TLS was dropped.
    expect(await run(`${engine}://${address}?sslmode=verify-full`)).toMatchObject({ status: 1, stdout: "" });
  });

  test.runIf(isFullRun)("takes other strings through the parser, with their TLS", async () => {
    const url = `jdbc:${engine}://${await databaseWithLogin(engine)}`;
    const { hasParser, run } = await application(url);
    expect(hasParser).toBe(true);
    expect(await run(url)).toMatchObject({ status: 0, stdout: "1\n" });
    expect(await run()).toMatchObject(refusal("DATABASE_URL is not set"));
    expect(await run(`${url}?ssl-mode=VERIFY_IDENTITY`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/SSL|TLS|secure|certificate/),
    });
  });
});

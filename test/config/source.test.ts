import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readEnvFile } from "../../src/config/read-env-file.js";
import { introspect, snapshot } from "../../src/index.js";
import { cliPath, runCli, start } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import { shopFolder } from "../support/shop.js";

const url = "postgres://app:pé@db/shop";
const read = (content: string | Buffer) =>
  readEnvFile(join(scratchFolder({ ".env": content }), ".env"), "DATABASE_URL");

test.each([
  `DATABASE_URL=${url}`,
  `\ufeffDATABASE_URL=${url}\r\nOTHER=1\r\n`,
  Buffer.from(`\ufeffDATABASE_URL=${url}\r\n`, "utf16le"),
  `# DATABASE_URL=old#1\nexport DATABASE_URL="${url}" # ours\n`,
  `  DATABASE_URL = '${url}'\n`,
  `DATABASE_URL=${url} # see #2\n`,
  "SHOP_LOGIN=app:pé\nDATABASE_URL=postgres://${SHOP_LOGIN}@db/shop\n",
  Buffer.concat([
    Buffer.from('# Caf\xe9\nSHOP="Caf\xe9"\nTOWN=Malm\xf6\n', "latin1"),
    Buffer.from(`DATABASE_URL=${url}`),
  ]),
])(".env gives the same URL however it is saved (%#)", (content) => {
  expect(read(content)).toBe(url);
});

test("a Windows-1252 byte in a value that is needed is named, and not guessed at", () => {
  const saved = (text: string) => () => read(Buffer.from(text, "latin1"));
  expect(saved(`A=1\nDATABASE_URL=${url}`)).toThrow(".env:2: the value of DATABASE_URL is not valid UTF-8");
  expect(saved("SHOP_A=é\nDATABASE_URL=${SHOP_A}")).toThrow(".env:1: the value of SHOP_A is not valid UTF-8");
});

test("a # in a password needs quotes", () => {
  expect(read('DATABASE_URL="postgres://app:a#b@db/shop"')).toBe("postgres://app:a#b@db/shop");
  expect(() => read("A=1\nDATABASE_URL=postgres://app:a#b@db/shop")).toThrow(
    /\.env:2: DATABASE_URL has a # outside quotes/,
  );
});

test("a variable that is not set, or that needs itself, is named", () => {
  expect(() => read("DATABASE_URL=${SHOP_A}")).toThrow("uses ${SHOP_A}, which is not set");
  expect(() => read("DATABASE_URL=${SHOP_A}\nSHOP_A=${SHOP_A}")).toThrow("uses ${SHOP_A}, which is not set");
});

test.each([
  ["the argument", ["argument.db"], { config: true, env: true }, "argument.db"],
  ["the config", [], { config: true, env: true }, "config.db"],
  ["the environment", [], { config: false, env: true }, "environment.db"],
  [".env", [], { config: false, env: false }, "dotenv.db"],
])("%s comes before the sources after it", async (_, args, has, missingFile) => {
  const cwd = scratchFolder({
    ".env": "DATABASE_URL=sqlite:dotenv.db",
    "tablewright.config.json": JSON.stringify(has.config ? { source: "config.db" } : {}),
  });
  const env = has.env ? { DATABASE_URL: "sqlite:environment.db" } : {};
  expect((await runCli(["generate", ...args], { cwd, env })).stderr).toContain(missingFile);
});

test("no source, or an empty one, is an error", async () => {
  expect(await runCli(["generate"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("No database was given"),
  });
  const empty = await runCli(["generate", ""], { cwd: shopFolder({ ".env": "DATABASE_URL=shop.db" }) });
  expect(empty).toMatchObject({ status: 2, stderr: expect.stringContaining("is empty") });
});

test.each([
  ["npm or Yarn", { "package.json": '\ufeff{ "workspaces": ["apps/*"] }' }],
  ["Yarn 1", { "package.json": '{ "workspaces": { "packages": ["apps/*"] } }' }],
  ["pnpm", { "pnpm-workspace.yaml": "packages: [apps/*]" }],
])("the .env at the root of a workspace of %s is found, after the package's own", async (_, files) => {
  vi.stubEnv("DATABASE_URL", "");
  const root = shopFolder({ ...files, ".env": "DATABASE_URL=shop.db", "apps/api/package.json": "{}" });
  const cwd = join(root, "apps/api");
  expect((await introspect({ cwd })).tables).toHaveLength(5);
  writeFiles(cwd, { ".env": "DATABASE_URL=own.db" });
  await expect(introspect({ cwd })).rejects.toThrow("own.db");
});

test("a .env above a project that is in no workspace is not read", async () => {
  const root = shopFolder({ ".env": "DATABASE_URL=shop.db", "package.json": "{}", "api/package.json": "{}" });
  expect((await runCli(["inspect"], { cwd: join(root, "api") })).stderr).toContain("No database was given");
});

test("a named file beats the environment and .env, and must give a database", async () => {
  vi.stubEnv("DATABASE_URL", "environment.db");
  vi.stubEnv("SHOP_NAME", "environment");
  vi.stubEnv("PGDATABASE", "");
  const cwd = shopFolder({
    ".env": "DATABASE_URL=dotenv.db",
    "env/staging": "SHOP_NAME=shop\nDATABASE_URL=../${SHOP_NAME}.db",
    "env/empty": "A=1",
  });
  expect((await introspect({ cwd, envFile: "env/staging" })).tables).toHaveLength(5);
  expect(process.env.SHOP_NAME).toBe("environment");
  await expect(introspect({ cwd, envFile: "env/empty" })).rejects.toThrow("empty does not set DATABASE_URL");
  await expect(introspect({ cwd, envFile: "env/none" })).rejects.toThrow("none does not exist");
});

const node22 = fromRoot("test/runtimes/programs/node-22/bin/node");

// Node looks at this flag too, wherever it stands.
test.each([process.execPath, ...(isFullRun ? [node22] : [])])(
  "--env-file reaches the command and the config file (%#)",
  async (node) => {
    const cwd = shopFolder({
      "staging.env": "OTHER=a#b\nNAME=shop\nDATABASE_URL=${NAME}.json",
      "own.config.mjs": "export default { source: `${process.env.NAME}.json`, include: ['soils'] };",
    });
    // The SQLite driver is built for one release of Node.
    await snapshot("shop.json", { cwd, source: "shop.db" });
    const run = (...args: string[]) =>
      start(node, [cliPath(), ...args], { cwd, env: { DATABASE_URL: "environment.db" } }).finished;
    expect((await run("inspect", "--env-file", "staging.env")).stdout).toContain("Grower");
    await run("snapshot", "--env-file=staging.env", "--config", "own.config.mjs", "--out", "soils.json");
    expect((await introspect({ cwd, source: "soils.json" })).tables).toHaveLength(1);
  },
);

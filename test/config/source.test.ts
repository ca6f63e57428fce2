import { join } from "node:path";
import { expect, test } from "vitest";
import { readEnvFile } from "../../src/config/read-env-file.js";
import { runCli } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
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

import { expect, test } from "vitest";
import { firstRunHints } from "../../src/api/first-run.js";
import { withoutSilenced } from "../../src/api/silence.js";
import { generate, inspect } from "../../src/index.js";
import { catalogOf } from "../normalize/support.js";
import { runCli } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { alterShop } from "../support/shop.js";

function blogFolder(files: Record<string, string> = {}) {
  const folder = scratchFolder(files);
  alterShop(
    folder,
    `CREATE TABLE wp_users (id TEXT NOT NULL PRIMARY KEY);
     CREATE TABLE wp_posts (id TEXT NOT NULL PRIMARY KEY, user_id TEXT);
     ${["a", "b", "c", "d"].map((name) => `CREATE TABLE wp_log_${name} (line TEXT);`).join("")}`,
  );
  return folder;
}

const args = ["generate", "shop.db", "--out", "db"];

test("a first run prints a summary, grouped warnings and what to do next; a later one prints its changes", async () => {
  const cwd = blogFolder({ "package.json": '{ "dependencies": { "typeorm": "1" } }', "pnpm-lock.yaml": "" });
  const first = await runCli(args, { cwd });
  expect(first.stdout).not.toMatch(/^\+/m);
  expect(first.stdout).toMatch(/^6 entities, 0 relationships/);
  const [, next] = first.stdout.split("4 warnings\nNext:\n");
  expect(next).toContain("pnpm add better-sqlite3\n");
  expect(next).toMatch(/infer: true .* 1 column .* wp_posts\.user_id/);
  expect(next).toContain('stripPrefixes: ["wp"]');
  expect(next).toContain('out: "db"');
  expect(first.stderr.trimEnd().split("\n")).toEqual([
    "warning: 4 times, for wp_log_a, wp_log_b, wp_log_c and 1 more [no-key]",
    expect.stringMatching(/^ {2}wp_log_a: .*tables\.wp_log_a\.key/),
    expect.stringContaining("--verbose lists every warning"),
  ]);

  alterShop(
    cwd,
    "ALTER TABLE wp_users ADD COLUMN nickname TEXT; CREATE TABLE tags (id TEXT NOT NULL PRIMARY KEY)",
  );
  const later = await runCli([...args, "--verbose"], { cwd });
  expect(later.stderr.match(/^warning: wp_log_.: .* \[no-key\]$/gm)).toHaveLength(4);
  alterShop(
    cwd,
    "ALTER TABLE wp_users ADD COLUMN town TEXT; CREATE TABLE links (id TEXT NOT NULL PRIMARY KEY)",
  );
  const { stdout } = await runCli(args, { cwd });
  expect(stdout.split("\n")).toEqual(expect.arrayContaining(["+ WpUser.town", "+ Link"]));
  expect(stdout).toMatch(/\n4 warnings\n$/);
});

test("what is already done is not suggested, and the library gives every warning that is not silenced", async () => {
  const options = {
    cwd: blogFolder({ "package.json": '{ "devDependencies": { "@mikro-orm/core": "6" } }' }),
    source: "shop.db",
    target: { name: "mikro-orm", version: "6" },
    relations: { infer: true },
    naming: { stripPrefixes: ["wp"] },
    silence: ["no-key:*_a"],
    dryRun: true,
  } as const;
  const result = await generate(options);
  expect(firstRunHints(result)).toMatchObject({ inferable: [], prefix: undefined });
  expect(result.missingPackages).toEqual(["@mikro-orm/better-sqlite@6"]);
  const keyless = result.warnings.filter(({ code }) => code === "no-key");
  expect(keyless.map(({ object }) => object)).toEqual(["wp_log_b", "wp_log_c", "wp_log_d"]);
});

test("silence hides advice too", async () => {
  const options = { cwd: blogFolder(), source: "shop.db" };
  expect((await inspect(options)).advice).toHaveLength(1);
  expect(await inspect({ ...options, silence: ["wp_posts", "no-key"] })).toMatchObject({
    advice: [],
    warnings: [],
  });
});

test.each([
  ["no-key", ["public.log.at", "sales.logs"]],
  ["log", ["sales.logs"]],
  ["public.log.at", ["public.log", "sales.logs"]],
  ["sales", ["public.log", "public.log.at"]],
  ["*log*", []],
  ["unknown-type:log", ["public.log", "sales.logs"]],
  ["no*", ["public.log", "public.log.at", "sales.logs"]],
])("silence: %s leaves %j", (entry, left) => {
  const warnings = [
    { code: "no-key", object: "public.log", message: "" },
    { code: "unknown-type", object: "public.log.at", message: "" },
    { code: "unknown-type", object: "sales.logs", message: "" },
  ];
  expect(withoutSilenced(warnings, [entry], catalogOf([])).map(({ object }) => object)).toEqual(left);
});

test("infer finds a parent behind a prefix in edition 2 only, and inspect suggests it in edition 1", async () => {
  const cwd = blogFolder();
  alterShop(cwd, "ALTER TABLE wp_posts ADD COLUMN post_parent TEXT");
  const options = { cwd, source: "shop.db", relations: { infer: true } };
  const [first, second] = [
    await inspect({ ...options, edition: 1 }),
    await inspect({ ...options, edition: 2 }),
  ];
  expect(first.relationships.map(({ dependent }) => dependent.columns)).toEqual([["user_id"]]);
  expect(first.advice.map(({ object }) => object)).toEqual(["wp_posts.post_parent"]);
  expect(second.relationships.map(({ dependent }) => dependent.columns)).toEqual([
    ["post_parent"],
    ["user_id"],
  ]);
});

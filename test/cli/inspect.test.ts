import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { generate, inspect } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { alterShop, shopFolder } from "../support/shop.js";

test("each format goes to stdout, warnings go to stderr, and nothing is written", async () => {
  const cwd = shopFolder();
  alterShop(cwd, "CREATE TABLE log (line TEXT)");
  const [text, json, mermaid] = await Promise.all(
    [[], ["--format", "json"], ["--format", "mermaid"]].map((flags) =>
      runCli(["inspect", "shop.db", ...flags], { cwd }),
    ),
  );
  const inspection = await inspect({ cwd, source: "shop.db" });
  for (const { reason } of inspection.relationships) expect(text!.stdout).toContain(reason);
  expect(inspection.relationships).toHaveLength(3);
  expect(text!.stderr).toContain(inspection.warnings[0]!.message);
  expect(text!.stdout).not.toContain(inspection.warnings[0]!.message);
  expect(JSON.parse(json!.stdout)).toEqual(inspection);
  expect(mermaid!.stdout).toMatch(/^erDiagram\n/);
  expect(readdirSync(cwd)).toEqual(["shop.db"]);
});

test("it shows the names that the output folder has kept", async () => {
  const options = { cwd: shopFolder(), source: "shop.db" };
  await generate(options);
  alterShop(options.cwd, "CREATE TABLE soil (id INTEGER PRIMARY KEY)");
  const tableOfSoil = async (out?: string) =>
    (await inspect({ ...options, out })).entities.find(({ name }) => name === "Soil")?.table;
  expect(await tableOfSoil()).toBe("soils");
  expect(await tableOfSoil("elsewhere")).not.toBe("soils");
});

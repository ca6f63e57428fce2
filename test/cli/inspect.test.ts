import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectionWriter } from "../../src/api/inspect.js";
import { formatInspection } from "../../src/inspect/format-inspection.js";
import { generate, inspect, snapshot } from "../../src/index.js";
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

test("--out replaces an earlier output of any format, and no other file", async () => {
  const others = {
    "package.json": "{}",
    "own.mmd": "erDiagram\n  A ||--o{ B : has\n",
    "index.html": "<!doctype html>",
    zeros: Buffer.alloc(4096),
  };
  const cwd = shopFolder(others);
  const path = join(cwd, "docs/model");
  const { stdout } = await runCli(["inspect", "shop.db", "--format", "html", "--out", "docs/model"], { cwd });
  expect(stdout).toBe("Wrote docs/model\n");
  expect(readFileSync(path, "utf8")).toMatch(/^<!doctype html>/);

  const inspection = await inspect({ cwd, source: "shop.db" });
  for (const format of ["text", "json", "mermaid", "text"] as const) {
    inspectionWriter(path)(formatInspection(inspection, format));
    expect(readFileSync(path, "utf8")).toBe(formatInspection(inspection, format));
  }
  await snapshot("schema.json", { cwd, source: "shop.db" });
  for (const name of [...Object.keys(others), "shop.db", "schema.json", "docs"])
    expect(() => inspectionWriter(join(cwd, name))).toThrow("is not an output of inspect");
});

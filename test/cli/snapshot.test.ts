import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, snapshot } from "../../src/index.js";
import { runCli } from "../support/cli.js";
import { engines } from "../support/databases.js";
import { fixture } from "../support/schemas.js";
import { readFiles, scratchFolder } from "../support/scratch.js";
import { alterShop, shopFolder } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";

test.each(engines)("%s: a snapshot generates the same bytes as the live database", async (engine) => {
  const { url } = await temporaryDatabase(engine, fixture("shapes", engine));
  const cwd = scratchFolder();
  expect(await runCli(["snapshot", url, "--out", "db/schema.json"], { cwd })).toMatchObject({ status: 0 });
  const live = await generate({ cwd, source: url, out: "live" });
  const saved = await generate({ cwd, source: "db/schema.json", out: "saved" });
  expect(readFiles(join(cwd, "saved"))).toEqual(readFiles(join(cwd, "live")));
  expect(saved.warnings).toEqual(live.warnings);
});

test("a snapshot replaces an earlier one, and holds only the tables that pass the filters", async () => {
  const cwd = shopFolder();
  await snapshot("schema.json", { cwd, source: "shop.db" });
  alterShop(cwd, "CREATE TABLE pots (id INTEGER PRIMARY KEY)");
  await snapshot("schema.json", { cwd, source: "shop.db", exclude: ["*soils", "grower_*"] });
  const { model } = await generate({ cwd, source: "schema.json", dryRun: true });
  expect(model.entities.map(({ name }) => name)).toEqual(["Grower", "Pot", "Seed"]);
});

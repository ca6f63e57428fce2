import { statSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { hierarchyConfig } from "../conformance/hierarchies.js";
import { createDatabase } from "../support/databases.js";
import { corpusSchema, fixture } from "../support/schemas.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import {
  boxNames,
  cellsOf,
  entityHashes,
  expectLegible,
  expectView,
  useBrowser,
  writePage,
} from "./support.js";

describe.runIf(process.env.TABLEWRIGHT_TEST_ALL)("in Chromium", () => {
  const { open } = useBrowser();
  let shapes: string;

  beforeAll(async () => {
    const database = await createDatabase(
      "sqlite",
      fixture("shapes", "sqlite") + fixture("hierarchies", "sqlite"),
    );
    shapes = await writePage(database.url, hierarchyConfig);
    await database.drop();
  });

  test("text has a contrast of 4.5 in light and in dark", async () => {
    const page = await open(shapes, "#/entity/Player");
    const backgrounds = [];
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      const { background, lowest } = await page.evaluate(() => {
        const luminance = (colour: string) =>
          colour
            .match(/[\d.]+/g)!
            .slice(0, 3)
            .map((part) => ((Number(part) / 255 + 0.055) / 1.055) ** 2.4)
            .reduce((sum, part, index) => sum + part * [0.2126, 0.7152, 0.0722][index]!, 0.05);
        const behind = (element: Element): string => {
          const { backgroundColor } = getComputedStyle(element);
          return backgroundColor.startsWith("rgb(") ? backgroundColor : behind(element.parentElement!);
        };
        const ratios = [...document.querySelectorAll("h1, p, a, td, th, li, button, .badge")].map(
          (element) => {
            const ratio = luminance(getComputedStyle(element).color) / luminance(behind(element));
            return Math.max(ratio, 1 / ratio);
          },
        );
        return { background: luminance(behind(document.body)), lowest: Math.min(...ratios) };
      });
      expect(lowest).toBeGreaterThanOrEqual(4.5);
      backgrounds.push(background > 0.5 ? "light" : "dark");
    }
    expect(backgrounds).toEqual(["light", "dark"]);
  });

  test("a hub shows its neighbours a page at a time, at full size, and filters them", async () => {
    const spokes = Array.from({ length: 200 }, (_, index) => `spoke${index}`);
    const tables = spokes.map(
      (name) => `CREATE TABLE ${name} (id integer PRIMARY KEY, hub_id integer REFERENCES hub);`,
    );
    const { url } = await temporaryDatabase(
      "sqlite",
      `CREATE TABLE hub (id integer PRIMARY KEY); ${tables.join("")}`,
    );
    const page = await open(await writePage(url));
    await page.locator(".hubs").getByRole("link").first().click();
    await expectView(page, "Hub");
    await expectLegible(page);
    expect(await page.locator(".canvas").getAttribute("style")).toContain("scale(1)");
    expect(await cellsOf(page, "Relationships")).toHaveLength(200);

    const seen = await page.getByLabel("Pointed at by: next").evaluate((next: HTMLElement) =>
      Array.from({ length: 29 }).flatMap(() => {
        next.click();
        return [...document.querySelectorAll(".box:not(.centre)")].map((one) => one.ariaLabel!.toLowerCase());
      }),
    );
    expect(seen.sort()).toEqual(spokes.sort());
    await page.getByLabel("Filter neighbours").fill("spoke199");
    expect(await boxNames(page)).toEqual(["Hub", "Spoke199"]);
  });

  test("no view of the shapes has an overlap or a clipped label, in a narrow window too", async () => {
    const page = await open(shapes);
    await page.setViewportSize({ width: 1024, height: 640 });
    await expectLegible(page, [...(await entityHashes(page)), "#/suggestions", "#/warnings"]);
  });

  test.for([
    ["sakila", "sqlite"],
    ["gitlab", "postgres"],
  ] as const)("no view of %s has an overlap or a clipped label", async ([name, engine]) => {
    const address = await writePage((await temporaryDatabase(engine, corpusSchema(name, engine))).url);
    expect(statSync(new URL(address)).size).toBeLessThan(3_000_000);
    const page = await open(address);
    await expectLegible(page, ["#/overview", ...(await entityHashes(page))]);
  });
});

import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { hierarchyConfig } from "../conformance/hierarchies.js";
import { chromiumPath } from "../support/chromium.js";
import { runCli, start } from "../support/cli.js";
import { createDatabase, type TestDatabase } from "../support/databases.js";
import { fromRoot } from "../support/paths.js";
import { fixture } from "../support/schemas.js";
import { builtPackage, readFiles, scratchFolder } from "../support/scratch.js";
import { shopFolder } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { boxNames, cellsOf, expectLegible, expectView, useBrowser, writePage } from "./support.js";

const fullRunTest = test.runIf(process.env.TABLEWRIGHT_TEST_ALL);

const box = (page: Page, name: string) => page.getByRole("group", { name, exact: true });
const explanation = (page: Page) => page.locator(".explanation").innerText();
const matches = (page: Page) =>
  page
    .locator(".entity-list a")
    .evaluateAll((links) =>
      links.map((link) => [...link.children].map((line) => line.textContent).join("\n")),
    );

/** Runs `generate` with the config that the page copies, and gives the files. */
async function generateFromCopy(page: Page, source: string) {
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByText("Copied").waitFor();
  const config = await page.evaluate(() => navigator.clipboard.readText());
  const cwd = scratchFolder({ "tablewright.config.ts": config });
  const { status, stderr } = await runCli(["generate", source, "--out", "out"], { cwd });
  expect(status, stderr).toBe(0);
  return { config, code: Object.values(readFiles(join(cwd, "out"))).join("\n") };
}

describe.runIf(chromiumPath)("in Chromium", () => {
  const { open, incidents } = useBrowser();
  let database: TestDatabase;
  let shapes: string;

  beforeAll(async () => {
    database = await createDatabase("sqlite", fixture("shapes", "sqlite") + fixture("hierarchies", "sqlite"));
    shapes = await writePage(database.url, hierarchyConfig);
  });
  afterAll(() => database.drop());

  test("a small model opens on its whole diagram, which pans and zooms", async () => {
    const page = await open(shapes);
    expect((await boxNames(page)).sort()).toEqual((await matches(page)).sort());
    await expectLegible(page);

    const place = async () => (await box(page, "Vehicle").boundingBox())!;
    const fitted = await place();
    // A drag that starts on a link moves the diagram and does not follow the link.
    await page.mouse.move(fitted.x + 5, fitted.y + 5);
    await page.mouse.down();
    await page.mouse.move(fitted.x + 45, fitted.y + 25, { steps: 2 });
    await page.mouse.up();
    expect((await place()).x).toBeCloseTo(fitted.x + 40, 0);
    await page.mouse.wheel(0, -200);
    await expect
      .poll(async () => (await place()).width, { timeout: 30_000 })
      .toBeGreaterThan(fitted.width * 1.5);
    await page.locator(".viewport").press("0");
    expect(await place()).toEqual(fitted);
  });

  test("search finds a class, a table, a property, a column and a link table", async () => {
    const page = await open(shapes);
    const search = async (query: string) => {
      await page.getByRole("searchbox").fill(query);
      return matches(page);
    };
    expect(await search("vehicle")).toEqual([
      "Vehicle",
      "VehicleRegistration",
      expect.stringMatching(/^Device/),
    ]);
    expect(await search("sales_order")).toContain("SalesOrder");
    expect(await search("dayRate")).toEqual(["DailyEmployee\nday_rate"]);
    expect(await search("no such name")).toEqual([]);
    expect(await search("person_food")).toEqual(["Food\nperson_food", "Person\nperson_food"]);
    expect(await search("primary_engineer_id")).toEqual(["Customer\nprimary_engineer_id"]);
    await page.keyboard.press("Enter");
    await expectView(page, "Customer");
    expect(await page.locator("tr.found td").allTextContents()).toEqual([
      "primary_engineer_id",
      "INTEGER null",
      "primaryEngineerId",
      "number | null",
      "→\u00a0Engineer",
    ]);
  });

  test("a relationship shows its reason and leads to the neighbour, and Back returns", async () => {
    const page = await open(shapes, "#/entity/Device");
    expect(await box(page, "Device").getByRole("button").allInnerTexts()).toEqual(["vehicle"]);
    expect(await box(page, "Vehicle").getByRole("button").allInnerTexts()).toEqual(["device"]);
    await page.locator(".edge").click();
    expect(await explanation(page)).toMatch(/Vehicle\.device 0\.\.1 — 0\.\.1 Device\.vehicle/);
    expect(await explanation(page)).toMatch(/one-to-one: .*covers vehicle_id/);

    await box(page, "Vehicle").getByRole("link").click();
    await expectView(page, "Vehicle");
    expect(page.url()).toBe(`${shapes}#/entity/Vehicle`);
    await page.goBack();
    await expectView(page, "Device");
    expect(await explanation(page)).toContain("covers vehicle_id");

    await page.goto(`${shapes}#/entity/Gone%E0`);
    await expectView(page, "No such entity");
  });

  test("each end has its crow's foot, and inheritance and undeclared relations look different", async () => {
    const page = await open(shapes, "#/entity/Player");
    const lines = await page.locator(".edge").evaluateAll((edges) =>
      edges.map((edge) => {
        const { stroke, strokeDasharray } = getComputedStyle(edge.querySelector(".line")!);
        const ends = [...edge.querySelectorAll<SVGElement>(".symbol")].map(({ dataset }) => dataset.symbol);
        return { stroke, look: `${ends.join(" to ")}${strokeDasharray === "none" ? "" : ", dashed"}` };
      }),
    );
    expect(lines.map(({ look }) => look).sort()).toEqual(["0..1 to *, dashed", "0..1 to 0..1", "parent"]);
    expect(new Set(lines.map(({ stroke }) => stroke)).size).toBe(3);

    await page.goto(`${shapes}#/entity/Tank`);
    await expectView(page, "Tank");
    expect((await cellsOf(page, "Relationships")).map((cells) => cells.slice(0, 2))).toEqual([
      ["asset", "parent Asset"],
      ["tankComponents", "many TankComponent"],
    ]);
  });

  test("the keyboard alone searches, reads a reason and moves on", async () => {
    const page = await open(shapes);
    await page.keyboard.type("/device");
    for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
    await expectView(page, "Device");
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    expect(await explanation(page)).toContain("covers vehicle_id");
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await expectView(page, "Vehicle");
  });

  test("generate accepts the config of the ticked suggestions, and follows only those", async () => {
    const { url } = await temporaryDatabase(
      "sqlite",
      `CREATE TABLE shop (id integer PRIMARY KEY);
       CREATE TABLE clerk (id integer PRIMARY KEY);
       CREATE TABLE region (id integer PRIMARY KEY);
       CREATE TABLE sale (id integer PRIMARY KEY, shop_id integer, clerk_id integer, region_id integer);`,
    );
    const page = await open(await writePage(url), "#/entity/Sale");
    await page.getByRole("checkbox", { name: "sale.shop_id" }).press("Space");
    await page.getByRole("link", { name: "See the config" }).click();
    await expectView(page, "Suggestions");
    await page.getByRole("checkbox", { name: "sale.region_id" }).check();

    const { code } = await generateFromCopy(page, url);
    expect(code).toMatch(/shop\W+Shop\b/);
    expect(code).toMatch(/region\W+Region\b/);
    expect(code).not.toMatch(/clerk\W+Clerk\b/);
    await page.goBack();
    await expectView(page, "Sale");
    expect(await page.getByRole("checkbox", { name: "sale.region_id" }).isChecked()).toBe(true);
  });

  fullRunTest("generate accepts every suggestion for the shapes at once", async () => {
    const page = await open(await writePage(database.url, {}, ["--all"]), "#/suggestions");
    const boxes = await page.getByRole("checkbox").all();
    expect(boxes.length).toBeGreaterThan(5);
    for (const one of boxes) await one.check();
    expect((await generateFromCopy(page, database.url)).code).toMatch(/saleDepartment\W+SaleDepartment\b/);
  });

  fullRunTest(
    "a suggestion shows what the rows say, and one that they rule out cannot be ticked",
    async () => {
      const { url } = await temporaryDatabase(
        "sqlite",
        `CREATE TABLE shop (id integer PRIMARY KEY);
       CREATE TABLE clerk (id integer PRIMARY KEY);
       CREATE TABLE sale (id integer PRIMARY KEY, shop_id integer, clerk_id integer);
       INSERT INTO shop VALUES (1), (2), (3);
       INSERT INTO clerk VALUES (1);
       INSERT INTO sale VALUES (1, 1, 7), (2, 2, 8), (3, 3, 9);`,
      );
      const page = await open(await writePage(url, {}, ["--sample", "--all"]), "#/suggestions");
      await page.getByText("Ruled out by the rows").click();
      const notes = await page
        .locator(".notes li")
        .evaluateAll((items) =>
          items.map((item) => [
            item.querySelector("code")!.textContent,
            item.querySelector(".evidence")!.textContent,
            item.querySelector("input") !== null,
          ]),
        );
      expect(notes).toEqual([
        ["sale.shop_id", expect.stringContaining("3"), true],
        ["sale.clerk_id", expect.stringContaining("3"), false],
      ]);
    },
  );

  fullRunTest("hostile names stay text, in the page and in the config", async () => {
    const markup = `</script><img src=x onerror=alert(1)><!--<script>`;
    const breakout = `x\n}); throw 3; ({ \u202e$&`;
    const { url } = await temporaryDatabase(
      "sqlite",
      `${fixture("hostile-names", "sqlite")};
       CREATE TABLE "${markup}" (id integer PRIMARY KEY, "<b>" "<i>", ${"w".repeat(150)} text);
       CREATE TABLE "${breakout}" (id integer PRIMARY KEY, promise_id integer, up integer REFERENCES "${markup}");
       CREATE TABLE "constructor" (a integer REFERENCES "${markup}");`,
    );
    const page = await open(await writePage(url));
    await expectLegible(page);
    await page.getByRole("searchbox").fill("<b>");
    await page.keyboard.press("Enter");
    await page.locator("tr.found").waitFor();
    expect(await page.locator("main header code").first().textContent()).toBe(markup);
    expect((await cellsOf(page, "Columns"))[1]!.slice(0, 2)).toEqual(["<b>", expect.stringContaining("<i>")]);
    await expectLegible(page);
    expect(await page.locator("img, b, i").count()).toBe(0);

    await page.getByRole("link", { name: "Suggestions" }).click();
    await page.getByRole("checkbox", { name: "promise_id" }).check();
    const { config, code } = await generateFromCopy(page, url);
    expect(config).toContain(String.raw`table: "x\n}); throw 3; ({ \u202e$&"`);
    expect(code).toMatch(/: XThrow3\[\]/);
  });

  fullRunTest(
    "comments, keys and warnings are on the entity's page, and the connection string is nowhere",
    async () => {
      const { url } = await temporaryDatabase(
        "postgres",
        `CREATE TABLE seat (id integer PRIMARY KEY, code text UNIQUE, "row" integer, place integer, UNIQUE ("row", place));
       COMMENT ON TABLE seat IS '<a href="x">One</a>\nTwo';
       COMMENT ON COLUMN seat.code IS '<style>*{display:none}</style>';
       CREATE TABLE log (line text);`,
      );
      const address = await writePage(url);
      const page = await open(address, "#/entity/Seat");
      expect(await page.locator("header .comment").innerText()).toBe('<a href="x">One</a>\nTwo');
      expect((await cellsOf(page, "Columns")).slice(0, 2)).toEqual([
        ["id", "integer", "id", "number", "key"],
        ["code<style>*{display:none}</style>", "text null", "code", "string | null", "unique"],
      ]);
      expect(await page.getByText("Unique together").innerText()).toBe("Unique together: row + place");
      expect(await page.getByRole("region", { name: "Warnings" }).count()).toBe(0);
      await page.goto(`${address}#/entity/Log`);
      expect(await page.getByRole("region", { name: "Warnings" }).innerText()).toContain("public.log");

      const { password, host } = new URL(url);
      const text = readFileSync(new URL(address), "utf8");
      for (const secret of ["postgres://", host, password].filter(Boolean))
        expect(text).not.toContain(secret);
    },
  );

  test("the page's policy refuses a request, even one that a script makes", async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests))).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const page = await open(shapes);
    const outcome = await page.evaluate(
      (url) =>
        fetch(url, { mode: "no-cors" }).then(
          () => "sent",
          () => "refused",
        ),
      `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    );
    expect([outcome, requests]).toEqual(["refused", 0]);
    expect(incidents.splice(0).join()).toContain("Content Security Policy");
  });
});

test("the page on stdout holds the JSON of the same run and the layout library's licence", async () => {
  const cwd = shopFolder();
  const [page, json] = await Promise.all(
    ["html", "json"].map((format) => runCli(["inspect", "shop.db", "--format", format], { cwd })),
  );
  const [, embedded] = /<script type="application\/json" id="inspection">(.*)<\/script>/.exec(page!.stdout)!;
  expect(JSON.parse(embedded!)).toEqual(JSON.parse(json!.stdout));
  expect(page!.stdout).toContain(
    readFileSync(fromRoot("node_modules/@dagrejs/dagre/LICENSE"), "utf8").trim(),
  );
});

fullRunTest("generate runs without the page's bundle", async () => {
  const copy = scratchFolder();
  cpSync(builtPackage(), copy, {
    recursive: true,
    filter: (path) => !path.endsWith(join("dist", "explorer")),
  });
  const cwd = shopFolder();
  const run = (...args: string[]) =>
    start(process.execPath, [join(copy, "dist/bin/tablewright.cjs"), ...args], { cwd }).finished;
  expect((await run("generate", "shop.db")).status).toBe(0);
  expect((await run("inspect", "shop.db", "--format", "html")).stderr).toMatch(/page\.js does not exist/);
});

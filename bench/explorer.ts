// Prints the size of the explorer's page for GitLab's schema, and how soon it can be used. Run it after `npm run build`.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { laptop, launchChromium } from "../test/support/chromium.js";
import { start } from "../test/support/cli.js";
import { fromRoot } from "../test/support/paths.js";
import { corpusSchema, hasCorpus } from "../test/support/schemas.js";
import { startServers } from "../test/support/servers/start-servers.js";
import { median } from "./measure.js";

const runs = 5;

async function writePage(folder: string) {
  // The module reads the servers' addresses as it loads.
  const { createDatabase } = await import("../test/support/databases.js");
  const database = await createDatabase("postgres", corpusSchema("gitlab", "postgres"));
  const file = join(folder, "gitlab.html");
  const args = [
    fromRoot("dist/bin/tablewright.cjs"),
    "inspect",
    database.url,
    "--format",
    "html",
    "--out",
    file,
  ];
  const { status, stderr } = await start(process.execPath, args, { cwd: folder }).finished;
  await database.drop();
  if (status !== 0) throw new Error(`inspect failed:\n${stderr.slice(-2000)}`);
  return file;
}

/** Seconds from the start of the navigation until the element is there and a frame with it has been painted. */
async function secondsUntil(page: Page, selector: string) {
  await page.locator(selector).first().waitFor();
  return page.evaluate(
    () =>
      new Promise<number>((done) =>
        requestAnimationFrame(() => setTimeout(() => done(performance.now() / 1000))),
      ),
  );
}

/** Opens the page with nothing cached, searches, and goes to the entity with the most neighbours. */
async function visit(browser: Browser, file: string) {
  const page = await browser.newPage({ viewport: laptop });
  await page.goto(pathToFileURL(file).href);
  const shown = await secondsUntil(page, ".hubs a");
  await page.getByRole("searchbox").fill("projects");
  await page.keyboard.press("Enter");
  const drawn = await secondsUntil(page, '.box.centre[aria-label="Project"]');
  await page.close();
  return { shown, drawn };
}

if (!hasCorpus) throw new Error("Set TABLEWRIGHT_CORPUS to the folder of sample schemas.");
const folder = mkdtempSync(join(tmpdir(), "tablewright-bench-"));
const servers = await startServers();
Object.assign(process.env, servers.environment);
let browser: Browser | undefined;
try {
  const file = await writePage(folder);
  browser = await launchChromium();
  const visits = [];
  for (let run = 0; run < runs; run++) visits.push(await visit(browser, file));
  const summary = (seconds: number[]) =>
    `${median(seconds).toFixed(2)} s (slowest ${Math.max(...seconds).toFixed(2)} s)`;
  console.log(`Chromium ${browser.version()}, median of ${runs} visits, timed from the start of each`);
  console.table({
    "Size of the page": `${(statSync(file).size / 1e6).toFixed(2)} MB`,
    "The overview is shown": summary(visits.map(({ shown }) => shown)),
    "A search has led to the diagram of projects": summary(visits.map(({ drawn }) => drawn)),
  });
} finally {
  await browser?.close();
  await servers.stop();
  rmSync(folder, { recursive: true, force: true });
}

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContext, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { laptop, launchChromium } from "../support/chromium.js";
import { runCli } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

/** Writes the page of a source as a user does, and gives its address. */
export async function writePage(source: string, config: object = {}, flags: string[] = []) {
  const cwd = scratchFolder({ "tablewright.config.json": JSON.stringify(config) });
  const result = await runCli(["inspect", source, "--format", "html", "--out", "model.html", ...flags], {
    cwd,
  });
  expect(result.status, result.stderr).toBe(0);
  return pathToFileURL(join(cwd, "model.html")).href;
}

/** One tab for a suite. Each test fails if its page made a request, logged an error or opened a dialog. */
export function useBrowser() {
  let browser: Browser;
  let context: BrowserContext;
  let page: Page;
  const opened = new Set<string>();
  const incidents: string[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
    context = await browser.newContext({
      viewport: laptop,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.on(
      "request",
      (request) => opened.has(request.url()) || incidents.push(`request ${request.url()}`),
    );
    // As with the tests' own limit, this guards only against a hang.
    context.setDefaultTimeout(120_000);
    page = await context.newPage();
    page.on("console", (message) => incidents.push(`console ${message.text()}`));
    page.on("pageerror", (error) => incidents.push(`error ${error.message}`));
    page.on("dialog", (dialog) => {
      incidents.push(`dialog ${dialog.message()}`);
      void dialog.dismiss();
    });
  });
  afterEach(() => expect(incidents.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  return {
    incidents,
    /** Loads the page anew, even if the tab has it already. */
    async open(url: string, hash = "") {
      opened.add(url);
      await page.goto("about:blank");
      await page.emulateMedia({ colorScheme: "light" });
      await page.setViewportSize(laptop);
      await page.goto(url + hash);
      return page;
    },
  };
}

export const expectView = (page: Page, name: string) =>
  page.getByRole("heading", { level: 1, name, exact: true }).waitFor();

/** The text of each cell of a section's table. */
export const cellsOf = (page: Page, section: string) =>
  page
    .getByRole("region", { name: section })
    .locator("tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.children].map((cell) => cell.textContent!.replace(/\s/g, " "))),
    );

/** Goes to each of these places, and lists what overlaps, is cut off or has no room there. */
const layoutFaults = (page: Page, hashes: string[]) =>
  page.evaluate(async (hashes) => {
    const faults: string[] = [];
    for (const hash of hashes) {
      if (hash && hash !== location.hash) {
        location.hash = hash;
        await new Promise((shown) => addEventListener("hashchange", shown, { once: true }));
      }
      const report = (fault: string) => faults.push(`${location.hash}: ${fault}`);
      for (const element of document.querySelectorAll("main, .entity-list, .box > *, td, pre")) {
        if (element.scrollWidth > element.clientWidth + 1)
          report(`${element.textContent!.slice(0, 60)} is too wide`);
      }
      const frame = document.querySelector(".viewport")?.getBoundingClientRect();
      const boxes = [...document.querySelectorAll(".box")].map((box) => ({
        name: box.ariaLabel,
        ...box.getBoundingClientRect().toJSON(),
      }));
      for (const [index, a] of boxes.entries()) {
        if (
          a.left < frame!.left ||
          a.right > frame!.right ||
          a.top < frame!.top ||
          a.bottom > frame!.bottom
        ) {
          report(`${a.name} is cut off`);
        }
        for (const b of boxes.slice(index + 1)) {
          if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) {
            report(`${a.name} overlaps ${b.name}`);
          }
        }
      }
      for (const line of document.querySelectorAll<SVGPathElement>(".edge .line")) {
        const [matrix, length] = [line.getScreenCTM()!, line.getTotalLength()];
        for (let along = 10; along < length - 10; along += 20) {
          const { x, y } = line.getPointAtLength(along).matrixTransform(matrix);
          const crossed = boxes.find((box) => x > box.left && x < box.right && y > box.top && y < box.bottom);
          if (crossed) report(`a line crosses ${crossed.name}`);
        }
      }
    }
    return [...new Set(faults)];
  }, hashes);

export async function expectLegible(page: Page, hashes = [""]) {
  const faults = await layoutFaults(page, hashes);
  expect(faults, faults.slice(0, 20).join("\n")).toEqual([]);
}

/** The link of each entity. */
export const entityHashes = (page: Page) =>
  page.locator(".entity-list a").evaluateAll((links) => links.map((link) => link.getAttribute("href")!));

export const boxNames = (page: Page) =>
  page.locator(".box").evaluateAll((all) => all.map((one) => one.ariaLabel));

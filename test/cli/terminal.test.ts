import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cliPath, runCli, start, startCli } from "../support/cli.js";
import { isFullRun } from "../support/full-run.js";
import { readFiles } from "../support/scratch.js";
import { findProgram } from "../support/servers/process.js";
import { alterShop, shopFolder } from "../support/shop.js";

const args = ["generate", "shop.db", "--out", "out", "--exclude", "nothing"];

/** A run that lasts long enough for progress to show. */
const slowRun = () =>
  shopFolder({
    "tablewright.config.mjs":
      "export default { hooks: { model: (model) => new Promise((resolve) => setTimeout(resolve, 1500, model)) } };",
  });

describe.runIf(process.platform === "linux" && findProgram("script"))("on a terminal", () => {
  async function screen(cwd: string, NO_COLOR: string | undefined) {
    const command = [process.execPath, cliPath(), ...args].map((word) => `'${word}'`).join(" ");
    const env = { TERM: "xterm", NO_COLOR };
    return (await start("script", ["-qec", command, "/dev/null"], { cwd, env }).finished).stdout;
  }

  test("a long run shows progress, and wipes it before the report", async () => {
    const output = await screen(slowRun(), undefined);
    expect(output).toContain("\rInferring relationships...");
    expect(output).toContain("\r\x1b[K\x1b[33mwarning:\x1b[0m");
  });

  test("NO_COLOR leaves the colour out", async () => {
    const output = await screen(shopFolder(), "1");
    expect(output).toContain("warning: nothing");
    expect(output).not.toContain("[33m");
  });
});

test.runIf(isFullRun)("piped, a long run shows no progress and no colour", async () => {
  const { stderr } = await runCli(args, { cwd: slowRun(), env: { NO_COLOR: undefined } });
  expect(stderr).toMatch(/^((warning: | {2}growers: |--verbose )[^\p{Cc}]*\n)+$/u);
});

test.runIf(isFullRun)("Ctrl-C halfway leaves the folder as it was", async () => {
  const cwd = shopFolder({
    "pause.mjs": `export default { hooks: { async format(text, path) {
      if (path.endsWith("soil.ts")) await new Promise((resolve) => {
        const timer = setInterval(() => {}, 1000);
        process.once("SIGINT", () => resolve(clearInterval(timer)));
        console.error("halfway");
      });
      return text;
    } } };`,
  });
  async function interrupt() {
    const { child, output, finished } = startCli([...args, "--config", "pause.mjs"], { cwd });
    await expect.poll(() => output.stderr, { timeout: 120_000 }).toContain("halfway");
    child.kill("SIGINT");
    expect(await finished).toMatchObject({
      status: 130,
      stderr: expect.stringContaining("Nothing was written"),
    });
  }
  await interrupt();
  expect(existsSync(join(cwd, "out"))).toBe(false);

  await runCli(args, { cwd });
  const before = readFiles(join(cwd, "out"));
  alterShop(cwd, "ALTER TABLE growers ADD COLUMN town TEXT");
  await interrupt();
  expect(readFiles(join(cwd, "out"))).toEqual(before);
});

// Follows the README and the guide as a reader would.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { runCli, start } from "../support/cli.js";
import { fromRoot } from "../support/paths.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { alterShop } from "../support/shop.js";
import { temporaryDatabase } from "../support/temporary-database.js";
import { userProject } from "../support/user-project.js";

function pageOf(path: string) {
  const text = readFileSync(fromRoot(path), "utf8");
  const blocks = (language: string) =>
    Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm")), ([, code]) => code!);
  return { text, blocks };
}

/** The page's formatter wraps lines at another width. */
const squeezed = (code: string) =>
  code
    .replace(/,?\s*(?=})/g, "")
    .replace(/\s+/g, " ")
    .trim();

test("the README's table gives the whole folder that it shows, and its regeneration keeps the edit", async () => {
  const { text, blocks } = pageOf("README.md");
  const [tables, alteration] = blocks("sql");
  const database = await temporaryDatabase("postgres", tables);
  const options = { source: database.url, cwd: scratchFolder() };
  const { out } = await generate(options);
  const shown = blocks("ts").map((block) => /^\/\/ (\S+)\n([^]*)/.exec(block)!);
  expect(shown.map(([, file]) => file)).toEqual(
    expect.arrayContaining(Object.keys(readFiles(out)).filter((path) => path !== ".tablewright.json")),
  );
  for (const [, file, code] of shown) expect(squeezed(readFiles(out)[file!]!)).toBe(squeezed(code!));

  const lines = blocks("diff")[0]!.split("\n");
  const imports = readFiles(out)["customer.ts"]!.split("export class")[0];
  const fileOf = (kept: string[]) => imports + kept.map((line) => line.slice(1)).join("\n");
  writeFiles(out, { "customer.ts": fileOf(lines.filter((line) => !line.startsWith("+"))) });
  await database.exec(alteration!);
  const { changes } = await generate(options);
  expect(text).toContain(`reports \`${changes[0]}\``);
  expect(readFiles(out)["customer.ts"]).toBe(fileOf(lines));
});

test("the guide leads to the query's result", async () => {
  const { text, blocks } = pageOf("docs/guide.md");
  const cwd = userProject({ ".env": blocks("dotenv")[0]!, "query.mts": blocks("ts")[0]! });
  alterShop(cwd, readFileSync(fromRoot("examples/shop.sql"), "utf8"));
  expect(await runCli(["generate"], { cwd })).toMatchObject({ status: 0 });
  const listed = Array.from(text.matchAll(/^\| `(\S+)`/gm), ([, file]) => file);
  expect(listed).toHaveLength(5);
  expect(Object.keys(readFiles(join(cwd, "src/entities")))).toEqual(expect.arrayContaining(listed));

  const args = /`npx tsx (.*?)`/.exec(text)![1]!.split(" ");
  const query = start(process.execPath, [fromRoot("node_modules/tsx/dist/cli.mjs"), ...args], { cwd });
  expect(await query.finished).toMatchObject({ status: 0, stdout: blocks("text")[0] });
  const { version } = JSON.parse(readFileSync(fromRoot("package.json"), "utf8"));
  expect(text).toContain(`tablewright-${version}.tgz`);
});

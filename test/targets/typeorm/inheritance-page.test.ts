import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generate, type Config } from "../../../src/index.js";
import { fromRoot } from "../../support/paths.js";
import { readFiles, scratchFolder } from "../../support/scratch.js";
import { temporaryDatabase } from "../../support/temporary-database.js";

const page = readFileSync(fromRoot("docs/inheritance.md"), "utf8");

/** Each section that has tables. A block of code says in its first line which file it is from. */
const examples = page
  .split(/^## /m)
  .filter((section) => section.includes("```sql"))
  .map((section) => ({
    title: section.split("\n", 1)[0],
    sql: /```sql\n([^]*?)```/.exec(section)![1]!,
    blocks: [...section.matchAll(/```ts\n\/\/ (\S+\.ts)\n([^]*?)```/g)].map(([, file, code]) => ({
      file: file!,
      code: code!,
    })),
  }));

const squeezed = (code: string) => code.replace(/\s+/g, " ").trim();

test("the page has an example of each of the eight shapes", () => expect(examples).toHaveLength(8));

test.for(examples)("$title gives the code that the page shows", async ({ sql, blocks }) => {
  const { url } = await temporaryDatabase("sqlite", sql);
  const written = blocks.find(({ file }) => file === "tablewright.config.ts")?.code;
  const config: Config = written
    ? new Function("defineConfig", written.replace("export default", "return"))(Object)
    : {};
  const files = readFiles((await generate({ ...config, source: url, cwd: scratchFolder() })).out);
  const shown = blocks.filter(({ code }) => code !== written);
  expect(shown).not.toEqual([]);
  for (const { file, code } of shown) expect(squeezed(files[file] ?? `no ${file}`)).toContain(squeezed(code));
});

import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { safeguards } from "../../../src/targets/typeorm/safeguards.js";
import { fromRoot } from "../../support/paths.js";

test("the docs have each safeguard with its cost, and no other", () => {
  const page = readFileSync(fromRoot("docs/typeorm.md"), "utf8");
  const section = page.slice(page.indexOf("\n## Safeguards")).split("\n## ")[1]!;
  const rows = [...section.matchAll(/^\| `(\w+)` .*\|([^|]*)\|$/gm)].map(([, name, cost]) => [
    name,
    cost!.trim(),
  ]);
  expect(Object.fromEntries(rows)).toEqual(
    Object.fromEntries(safeguards.map(({ name, cost = "" }) => [name, cost])),
  );
});

test("each safeguard's files are there", () => {
  const files = safeguards.flatMap((one) => one.files);
  expect(files.filter((file) => !existsSync(fromRoot("support", `${file}.ts`)))).toEqual([]);
});

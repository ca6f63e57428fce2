import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { releases } from "../../src/targets/releases.js";
import type { Adapter } from "../conformance/adapter.js";
import { sequelize } from "../conformance/sequelize/adapter.js";
import { legacyTypeorm, typeorm } from "../conformance/typeorm/adapter.js";
import { mikro6, mikro7 } from "../migrations/adapters.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { runtime } from "../support/runtimes.js";
import { tryRelease } from "./try-release.js";

/** By target and line: the adapter, which has the newest release, and the folder of the oldest. */
const lines: Record<string, [Adapter, string]> = {
  "typeorm 0.3": [legacyTypeorm, runtime("oldest", "typeorm-0.3")],
  "typeorm 1": [typeorm, runtime("oldest", "typeorm-1")],
  "mikro-orm 6": [mikro6, runtime("oldest", "@mikro-orm")],
  "mikro-orm 7": [mikro7, runtime("oldest-mikro-orm-7", "@mikro-orm")],
  "sequelize 6": [sequelize, runtime("oldest", "sequelize")],
};

const ranges = Object.entries(releases).flatMap(([target, { title, ranges }]) =>
  ranges.map((range) => ({ target, title, ...range })),
);

function releaseOf({ packages }: Adapter) {
  const [name, folder] = Object.entries(packages)[0]!;
  return JSON.parse(readFileSync(join(folder, name === "@mikro-orm" ? "core" : "", "package.json"), "utf8"))
    .version;
}

describe.runIf(isFullRun).each(ranges)("$title $line", ({ target, line, oldest, newest }) => {
  const [latest, folder] = lines[`${target} ${line}`]!;
  const earliest = { ...latest, packages: { [Object.keys(latest.packages)[0]!]: folder } };

  // The other suites run every edition on the newest. Editions 1 and 2 have the safeguards that lean on internals.
  test.for([
    { release: newest, adapter: latest, edition: 3, style: latest.styles[0]! },
    { release: oldest, adapter: earliest, edition: 3, style: latest.styles[0]! },
    { release: oldest, adapter: earliest, edition: 2, style: latest.styles.at(-1)! },
  ] as const)("$release works in edition $edition", async ({ release, adapter, edition, style }) => {
    expect(releaseOf(adapter)).toBe(release);
    const warnings = await tryRelease(adapter, style, { edition });
    expect(warnings.filter(({ code }) => code === "orm-release")).toEqual([]);
  });
});

test("the manual has each range", () => {
  const page = readFileSync(fromRoot("docs/migrations.md"), "utf8");
  for (const { title, oldest, newest } of ranges)
    expect(page).toMatch(new RegExp(`${title}.*${oldest}.*${newest}`));
});

import { expect, test } from "vitest";
import { isFullRun } from "../support/full-run.js";
import type { Adapter } from "./adapter.js";
import { conformPlainly } from "./conform.js";
import { adapters, mikroOrm6 } from "./mikro-orm/adapter.js";
import { rowCases } from "./schemas.js";
import { sequelize } from "./sequelize/adapter.js";
import { describeSafeguarded } from "./suite.js";
import { legacyTypeorm, typeorm } from "./typeorm/adapter.js";

const cases = rowCases();

const versions = [[typeorm, legacyTypeorm], adapters, [sequelize]];

/** Each ORM, with its versions and styles in turn. A quick run takes one ORM. */
function runsFor(turn: number) {
  const runs = versions.map((ofOrm) => {
    const adapter = ofOrm[turn % ofOrm.length]!;
    return { adapter, title: adapter.title, style: adapter.styles[(turn >> 1) % adapter.styles.length]! };
  });
  return isFullRun ? runs : [runs[turn % runs.length]!];
}

describeSafeguarded(cases, ({ generate, expectConformance }, schema) => {
  const turn = cases.findIndex(({ name }) => name === schema.name);
  // MikroORM 6 cannot write a relation to a unique column, and warns of that.
  const refusals = (adapter: Adapter) =>
    schema.name === "word-keys" && adapter === mikroOrm6 ? ["link Essay.grade"] : [];

  test.for(runsFor(turn))("$title in $style style keeps the laws", async ({ adapter, style }) => {
    const report = await expectConformance(await generate(adapter, style));
    expect(report.refused).toEqual(refusals(adapter));
    expect(report.diff).toEqual([]);
  });

  // Sequelize's models do the same under any instance, and in either edition.
  test.for(isFullRun ? runsFor(turn + 3).slice(0, 2) : [])(
    "$title in $style style harms nothing under a plain data source",
    async ({ adapter, style }) => {
      const { problems } = await conformPlainly(await generate(adapter, style));
      expect(problems, problems.join("\n")).toEqual([]);
    },
  );

  test.for(isFullRun ? runsFor(turn + 1).slice(0, turn % 3 === 0 ? 2 : 1) : [])(
    "$title in $style style keeps the laws in edition 1",
    async ({ adapter, style }) => {
      const report = await expectConformance(await generate(adapter, style, { edition: 1 }));
      expect(report.refused).toEqual(refusals(adapter));
    },
  );
});

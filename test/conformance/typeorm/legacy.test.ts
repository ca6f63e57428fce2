import { expect, test } from "vitest";
import { engines } from "../../support/databases.js";
import { fixtureCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { isFullRun, pairedRuns } from "./runs.js";

const servers = engines.filter((engine) => engine !== "sqlite");

describeSchemas(fixtureCases("legacy", servers), ({ generate, expectConformance }, { engine }) => {
  const runs = pairedRuns(engine).slice(0, isFullRun ? 2 : 1);
  test.for(runs)("$title in $style style conforms, with an empty diff", async ({ adapter, style }) => {
    const report = await expectConformance(await generate(adapter, style));
    expect(report.diff).toEqual([]);
    expect(report.leftAlone).toEqual([]);
  });
});

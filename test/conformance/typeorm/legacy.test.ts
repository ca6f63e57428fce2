import { expect, test } from "vitest";
import { fixtureCases } from "../schemas.js";
import { describeSafeguarded } from "../suite.js";
import { enginesOfRun, pairedRuns } from "./runs.js";

const servers = enginesOfRun("mysql").filter((engine) => engine !== "sqlite");

describeSafeguarded(fixtureCases("legacy", servers), ({ generate, expectConformance }, { engine }) => {
  test.for(pairedRuns(engine))(
    "$title in $style style conforms, with an empty diff",
    async ({ adapter, style }) => {
      const report = await expectConformance(await generate(adapter, style));
      expect(report.diff).toEqual([]);
      expect(report.leftAlone).toEqual([]);
    },
  );
});

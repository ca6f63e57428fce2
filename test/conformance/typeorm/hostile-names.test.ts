import { expect, test } from "vitest";
import { fixtureCases, onMysql } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { enginesOfRun, pairedRuns, shareOf } from "./runs.js";

describeSchemas(
  onMysql("mysql57", fixtureCases("hostile-names", enginesOfRun("mysql"))),
  ({ generate, expectConformance }, { engine }) => {
    test.for(shareOf(engine, pairedRuns(engine)))(
      "$title in $style style conforms, with an empty diff",
      async ({ adapter, style }) => {
        const project = await generate(adapter, style);
        const report = await expectConformance(project);
        expect(report.diff).toEqual([]);
        const unreachable = project.warnings.filter(({ code }) => code === "typeorm-unreachable-table");
        expect(unreachable.map(({ object }) => object.replace("public.", ""))).toEqual(
          adapter.target.version === "0.3" ? ["quoted", '"v1.2"'] : ['"v1.2"'],
        );
        const reachable = project.model.entities.length - unreachable.length;
        expect(report.counts).toEqual({ entities: reachable, navigations: 36, written: reachable });
      },
    );
  },
);

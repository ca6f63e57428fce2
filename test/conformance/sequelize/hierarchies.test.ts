import { expect, test } from "vitest";
import { expectReads, hierarchyCases, hierarchyConfig, hierarchyGraphs } from "../hierarchies.js";
import { onMysql } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { sequelize } from "./adapter.js";
import { runsOn } from "./cases.js";
import { expectMethods } from "./methods.js";
import { addUsage } from "./usage.js";

const cases = onMysql(
  "mysql8",
  hierarchyCases.filter(({ engine }) => runsOn(engine, "sqlite")),
);

describeSchemas(cases, ({ generate, expectConformance }) => {
  test("reads and writes every shape", async () => {
    const project = await generate(sequelize, "schema", hierarchyConfig);
    const expectUsage = addUsage(project, "hierarchies-usage.ts");
    const report = await expectConformance(project, async (orm) => {
      await expectReads(orm);
      await expectGraphsSaved(orm, hierarchyGraphs);
      await expectMethods(project, orm);
      await expectUsage(orm);
    });
    expect([...report.diff, ...report.leftAlone]).toEqual([]);
  });
});

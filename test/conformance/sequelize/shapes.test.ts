import { expect, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { expectedNavigations } from "../../support/schemas.js";
import { checkBuild, otherBuilds } from "../conform.js";
import { graphs } from "../graphs.js";
import { onMysql } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { sequelize } from "./adapter.js";
import { casesFavouring } from "./cases.js";

const isComposite = (line: string) => /^(Delivery\torderAddress|OrderAddress\tdeliveries)\t/.test(line);
const expressible = graphs.filter(({ graph }) => graph.$class !== "Delivery");

describeSchemas(
  onMysql("mysql", casesFavouring("sqlite", "shapes")),
  ({ generate, expectConformance }, { engine }) => {
    test("conforms, saves every graph and runs however it is built", async () => {
      const project = await generate(sequelize, "schema");
      const report = await expectConformance(project, (orm) => expectGraphsSaved(orm, expressible));
      expect(report.navigations).toEqual(expectedNavigations().filter((line) => !isComposite(line)));
      expect(report.counts.navigations).toBe(58);
      expect([...report.diff, ...report.leftAlone]).toEqual([]);
      expect(project.warnings.filter(({ code }) => code.startsWith("sequelize"))).toMatchObject([
        { code: "sequelize-no-association", object: expect.stringMatching(/delivery$/) },
      ]);
      const builds = isFullRun ? otherBuilds : otherBuilds.slice(-1);
      for (const build of engine === "sqlite" ? builds : [])
        expect(await checkBuild(project, build)).toEqual([]);
    });
  },
);

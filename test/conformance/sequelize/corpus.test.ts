import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { withSession } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { sequelize } from "./adapter.js";
import { expectMethods } from "./methods.js";

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(corpusCases).not.toEqual([]));

describeSchemas(corpusCases, ({ generate, expectConformance }, { name }) => {
  const onlyLoads = name === "gitlab" && !process.env.TABLEWRIGHT_RESULTS;

  test.runIf(onlyLoads)("type-checks and loads", async () => {
    const project = await generate(sequelize, "schema");
    const lost = project.warnings.filter(({ code }) => code === "sequelize-no-association");
    const all = project.model.entities.flatMap(({ navigations }) => navigations);
    expect(await withSession(project, (orm) => orm.navigations())).toHaveLength(all.length - 2 * lost.length);
  });

  test.skipIf(onlyLoads)("conforms, and sync() changes nothing", { timeout: 300_000 }, async () => {
    const project = await generate(sequelize, "schema");
    const report = await expectConformance(project, (orm) => expectMethods(project, orm));
    expect(report.diff).toEqual([]);
    // Sequelize fails on reading some of the indexes of these.
    const unread =
      name === "gitlab" ? ["ci_builds", "ci_builds_metadata", "merge_requests", "project_features"] : [];
    expect(report.leftAlone).toEqual(unread);
    expect(report.counts.entities).toBe(project.model.entities.length);
  });
});

import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { sequelize } from "./adapter.js";

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(corpusCases).not.toEqual([]));

describeSchemas(corpusCases, ({ generate, expectConformance }) => {
  test("conforms, and sync() changes nothing", async () => {
    const project = await generate(sequelize, "schema");
    const report = await expectConformance(project);
    expect([...report.diff, ...report.leftAlone]).toEqual([]);
    expect(report.counts.entities).toBe(project.model.entities.length);
  });
});

import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { conformPlainly } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { sequelize } from "./adapter.js";
import { expectMethods } from "./methods.js";

const cases = corpusCases(2);

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(cases).not.toEqual([]));

describeSchemas(cases, ({ generate, expectConformance }, { name }) => {
  test("keeps the laws, under a Sequelize of the user's own too", async () => {
    const project = await generate(sequelize, "schema");
    const hasAssociations = project.model.entities.some(({ navigations }) => navigations.length > 0);
    const report = await expectConformance(project, async (orm) => {
      if (hasAssociations) await expectMethods(project, orm);
    });
    expect(report.refused).toEqual([]);
    expect(report.unseeded).toEqual(
      name === "synapse" ? [expect.stringContaining("partial_state_events")] : [],
    );
    expect(report.counts.entities).toBe(project.model.entities.length);
    // sync() sees no types, so this shows only that calling it does no harm.
    expect(report.diff).toEqual([]);

    const { problems, refused } = await conformPlainly(project, { isCompiled: true });
    expect([...problems, ...refused], problems.join("\n")).toEqual([]);
  });
});

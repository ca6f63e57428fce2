import { expect, test } from "vitest";
import { fixture } from "../../support/schemas.js";
import { describeSchemas } from "../suite.js";
import { sequelize } from "./adapter.js";
import { casesFavouring } from "./cases.js";
import { expectMethods } from "./methods.js";
import { addUsage } from "./usage.js";

// MySQL 5.7 cannot create these tables, since it has no expressions as defaults.
const cases = casesFavouring("mysql", "sequelize")
  .filter(({ engine }) => engine !== "mysql57")
  .map((schema) => ({ ...schema, script: () => fixture("sequelize", "traps") }));

describeSchemas(cases, ({ generate, expectConformance }) => {
  test("avoids Sequelize's own traps", async () => {
    const project = await generate(sequelize, "schema", { safeguards: ["readBackDefaults"] });
    const expectUsage = addUsage(project, "traps-usage.ts");
    const report = await expectConformance(project, async (orm) => {
      await expectMethods(project, orm);
      await expectUsage(orm);
    });
    expect([...report.diff, ...report.leftAlone]).toEqual([]);
    expect(project.warnings.filter(({ code }) => code.startsWith("sequelize"))).toMatchObject([
      { code: "sequelize-method-hidden", message: expect.stringContaining("parts lacks hasParts") },
    ]);
  });
});

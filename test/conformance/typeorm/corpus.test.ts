import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { checkBuild, conformPlainly, otherBuilds } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { typeorm } from "./adapter.js";

const cases = corpusCases(0);

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(cases).not.toEqual([]));

describeSchemas(cases, ({ generate, expectConformance }, schema) => {
  const { name } = schema;
  // The two data sources take the styles in turn.
  const turn = cases.indexOf(schema) % 2;

  test.for([typeorm.styles[turn]!])("%s style conforms, with an empty diff", async (style) => {
    const project = await generate(typeorm, style);
    const report = await expectConformance(project);
    expect(report.diff).toEqual([]);
    expect(report.refused).toEqual([]);
    // A trigger there wants a matching room.
    expect(report.unseeded).toEqual(
      name === "synapse" ? [expect.stringContaining("partial_state_events")] : [],
    );
    expect(report.counts.entities).toBe(project.model.entities.length);
    for (const build of name === "chinook" && schema.engine === "postgres" ? otherBuilds : [])
      expect(await checkBuild(project, build)).toEqual([]);
  });

  test.for([typeorm.styles[1 - turn]!])("%s style harms nothing under a plain data source", async (style) => {
    const { problems, refused, diff } = await conformPlainly(await generate(typeorm, style));
    expect(problems, problems.join("\n")).toEqual([]);
    expect(diff).toEqual([]);
    if (name === "chinook") expect(refused).toEqual([]);
  });
});

import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { checkBuild, conformPlainly, otherBuilds } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { typeorm } from "./adapter.js";
import { unannounced } from "./statements.js";

const cases = corpusCases(0);

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(cases).not.toEqual([]));

describeSchemas(cases, ({ generate, expectConformance }, schema) => {
  const { name } = schema;
  // The two data sources take the styles in turn.
  const turn = cases.indexOf(schema) % 2;

  test.for([typeorm.styles[turn]!])(
    "%s style conforms, with no statement but those that it names",
    async (style) => {
      const project = await generate(typeorm, style);
      const report = await expectConformance(project);
      expect(unannounced(project, report.diff)).toEqual([]);
      expect(report.refused).toEqual([]);
      // A trigger there wants a matching room.
      expect(report.unseeded).toEqual(
        name === "synapse" ? [expect.stringContaining("partial_state_events")] : [],
      );
      expect(report.counts.entities).toBe(project.model.entities.length);
      for (const build of name === "chinook" && schema.engine === "postgres" ? otherBuilds : [])
        expect(await checkBuild(project, build)).toEqual([]);
    },
  );

  test.for([typeorm.styles[1 - turn]!])("%s style harms nothing under a plain data source", async (style) => {
    const project = await generate(typeorm, style);
    const { problems, refused, diff } = await conformPlainly(project);
    expect(problems, problems.join("\n")).toEqual([]);
    expect(unannounced(project, diff)).toEqual([]);
    if (name === "chinook") expect(refused).toEqual([]);
  });
});

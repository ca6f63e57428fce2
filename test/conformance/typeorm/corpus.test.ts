import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { checkBuild, otherBuilds } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { typeorm } from "./adapter.js";

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(corpusCases).not.toEqual([]));

describeSchemas(corpusCases, ({ generate, expectConformance }, { name }) => {
  const styles =
    name === "gitlab" && !process.env.TABLEWRIGHT_RESULTS ? (["schema"] as const) : typeorm.styles;
  test.for(styles)("%s style conforms, with an empty diff", async (style) => {
    const project = await generate(typeorm, style);
    const report = await expectConformance(project);
    expect(report.diff).toEqual([]);
    expect(report.counts.entities).toBe(project.model.entities.length);
    for (const build of name === "chinook" ? otherBuilds : [])
      expect(await checkBuild(project, build)).toEqual([]);
  });
});

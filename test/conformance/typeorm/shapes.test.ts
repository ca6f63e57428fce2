import { expect, test } from "vitest";
import { expectedNavigations } from "../../support/schemas.js";
import { checkBuild, otherBuilds } from "../conform.js";
import { fixtureCases } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { typeorm } from "./adapter.js";

describeSchemas(fixtureCases("shapes"), ({ generate, expectConformance }) => {
  test.for(typeorm.styles)(
    "%s style conforms, saves every graph and runs however it is built",
    async (style) => {
      const project = await generate(typeorm, style);
      const report = await expectConformance(project, expectGraphsSaved);
      expect(report.navigations).toEqual(expectedNavigations());
      expect(report.counts.navigations).toBe(60);
      expect(report.diff).toEqual([]);
      for (const build of otherBuilds) expect(await checkBuild(project, build)).toEqual([]);
    },
  );
});

import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { unexplainedForeignKeys } from "../checks/warnings.js";
import { withSession } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import type { LoadedMikroOrm } from "./open.js";
import { takeTurns } from "./runs.js";

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(corpusCases).not.toEqual([]));

/** As a config that does not spread `ormOptions` would get it. */
async function diffOfEveryTable({ orm, diff }: LoadedMikroOrm) {
  orm.config.get("schemaGenerator").skipTables = [];
  return diff();
}

const runs = takeTurns({ plain: 1, full: 1 });

describeSchemas(
  corpusCases.filter(({ name }) => name !== "gitlab"),
  ({ generate, expectConformance }, { engine }) => {
    test.for(runs())("$title in $style style conforms, with an empty diff", async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      const report = await expectConformance(project);
      expect(report.diff).toEqual([]);
      expect(report.counts.entities).toBe(project.model.entities.length);
      if (engine === "sqlite") return;
      const statements = await withSession(project, (orm) => orm.run(diffOfEveryTable));
      expect(statements.filter((sql) => /drop (table|column)/i.test(sql))).toEqual([]);
    });
  },
);

// The decorators of version 6 come first: only a schema of this size makes their types too complex.
const largeRuns = takeTurns({ plain: 1, full: 1, start: 2 });

describeSchemas(
  corpusCases.filter(({ name }) => name === "gitlab"),
  ({ generate }, { name, engine }) => {
    test.for(largeRuns())("$title in $style style loads, with an empty diff", async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      const { entities } = project.model;
      const { diff, leftAlone } = await withSession(project, async (orm) => {
        for (const entity of entities) await orm.find(entity.name, { limit: 1 });
        return { diff: await orm.diff(), leftAlone: await orm.leftAlone() };
      });
      const cells = [
        adapter.title,
        name,
        engine,
        style,
        entities.length,
        "",
        "",
        diff.length,
        leftAlone.length,
      ];
      if (process.env.TABLEWRIGHT_RESULTS)
        appendFileSync(process.env.TABLEWRIGHT_RESULTS, `| ${cells.join(" | ")} |\n`);
      expect(diff).toEqual([]);
      expect(unexplainedForeignKeys(project)).toEqual([]);
    });
  },
);

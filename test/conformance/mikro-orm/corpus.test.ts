import { expect, test } from "vitest";
import { hasCorpus } from "../../support/schemas.js";
import { conformPlainly } from "../conform.js";
import { corpusCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { takeTurns } from "./runs.js";

const cases = corpusCases(1);

test.runIf(hasCorpus)("the corpus has schemas to run", () => expect(cases).not.toEqual([]));

const runs = takeTurns({ plain: 1, full: 1 });
// The decorators of version 6 come first: only a schema of this size makes their types too complex.
const largeRuns = takeTurns({ plain: 1, full: 1, start: 2 });

describeSchemas(cases, ({ generate, expectConformance }, { name, engine }) => {
  const own = name === "gitlab" ? largeRuns() : runs();

  test.for(own)(
    "$title in $style style keeps the laws, also under a plain config",
    async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      const report = await expectConformance(project);
      expect(report.counts.entities).toBe(project.model.entities.length);
      // A trigger there wants rooms that match.
      expect
        .soft(report.unseeded)
        .toEqual(name === "synapse" ? [expect.stringContaining("partial_state_events")] : []);
      // Only a navigation that MikroORM reads by a formula may refuse a write.
      expect.soft(report.refused.filter((line) => !/^(un)?link /.test(line))).toEqual([]);
      // On SQLite no table is managed, so an empty diff would prove nothing.
      if (engine !== "sqlite") expect(report.diff).toEqual([]);

      const { problems, entities } = await conformPlainly(project, { isCompiled: true });
      // With no safeguard there is no guard, and it takes `ormOptions` to keep migrations off what is not managed.
      const managed = project.model.entities
        .filter(({ readOnly }) => !readOnly)
        .map(({ table }) => table.name)
        .filter((one) => !report.leftAlone.includes(one));
      const isUnmanaged = (problem: string) => {
        if (/^diff: drop (policy|trigger) /.test(problem)) return true;
        const [, table] =
          /^diff: .*?(?:table|on)(?: if exists)? (?:["`]\w+["`]\.)?["`](\w+)["`]/.exec(problem) ?? [];
        return table === undefined
          ? problem.startsWith("diff: ") && managed.length === 0
          : !managed.includes(table);
      };
      const harm = problems.filter((one) => project.safeguards.length > 0 || !isUnmanaged(one));
      expect(harm, harm.join("\n")).toEqual([]);
      expect(entities).toBeGreaterThan(project.model.entities.length / 2);
    },
  );
});

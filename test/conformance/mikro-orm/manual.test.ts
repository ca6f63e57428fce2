import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { engines } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { fromRoot } from "../../support/paths.js";
import { readFiles, writeFiles } from "../../support/scratch.js";
import { usualBuild, withSession, type Build } from "../conform.js";
import type { Project } from "../project.js";
import { describeSchemas } from "../suite.js";
import { blog } from "./blog.js";
import { useManual } from "./manual-program.js";
import { takeTurns } from "./runs.js";

const handWrittenOptions = `
import { entities } from "./index.js";
export const ormOptions = { entities, forceUtcTimezone: true, autoJoinOneToOneOwner: false, migrations: {} };`;

/** Leaves of the generated folder only what connects. */
function withHandWritten(project: Project) {
  const source = join(project.folder, "src");
  const connecting = readFiles(source)["data-source.ts"]!;
  rmSync(source, { recursive: true });
  writeFiles(source, {
    "index.ts": readFileSync(fromRoot("test/conformance/mikro-orm/hand-written.ts"), "utf8"),
    "orm-options.ts": handWrittenOptions,
    "data-source.ts": connecting,
  });
  return project;
}

const resultsOf = (project: Project, build?: Build) =>
  withSession(
    project,
    async (orm) => {
      await orm.begin([]);
      return orm.run(useManual) as Promise<Record<string, unknown>>;
    },
    build,
  );

const cases = engines
  .filter((engine) => engine === "postgres" || (isFullRun && (engine === "mysql" || engine === "sqlite")))
  .map((engine) => ({ name: "the blog of the manual", engine, script: () => blog(engine) }));
const runs = takeTurns({ plain: 1, full: 2 });

const without = (results: object, ...names: (string | false)[]) =>
  Object.fromEntries(Object.entries(results).filter(([name]) => !names.includes(name)));

describeSchemas(cases, ({ generate }, { engine }) => {
  test.for(runs())(
    "$title in $style style does as hand-written entities do",
    async ({ adapter, style, is7 }) => {
      const handWritten = await resultsOf(withHandWritten(await generate(adapter, style)));
      expect(handWritten["relation ids"]).toEqual([
        [["news", "tech"], ["tech"]],
        ["two", "three"],
      ]);
      expect(handWritten["cursors by time"]).toEqual([["three", "two"], true, ["one"]]);
      // MikroORM 6 sends the time of a cursor past the column's type, as the docs say.
      const timeCursors = !is7 && "cursors by time";
      const expected = without(handWritten, engine === "sqlite" && timeCursors);

      const project = await generate(adapter, style);
      expect.soft(await resultsOf(project), "by default").toEqual(expect.objectContaining(expected));
      const guarded = await generate(adapter, style, { safeguards: "all" });
      expect
        .soft(await resultsOf(guarded), "with every safeguard")
        .toEqual(expect.objectContaining(expected));
      // Such a config joins each inverse one-to-one, which shows in what is serialised.
      expect
        .soft(
          await resultsOf(project, { ...usualBuild, isPlain: true, isCompiled: true }),
          "with only the entities",
        )
        .toEqual(
          expect.objectContaining(without(expected, "serialisation", engine === "mysql" && timeCursors)),
        );
    },
  );
});

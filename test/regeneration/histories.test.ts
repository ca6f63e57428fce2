import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { start } from "../support/cli.js";
import { runCompiler } from "../support/compiler.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { writeFiles } from "../support/scratch.js";
import { userProject } from "../support/user-project.js";
import { flavours } from "./folder.js";
import { startHistory } from "./history.js";

const seed = Number(process.env.TABLEWRIGHT_TEST_SEED ?? 4);

const compilerOptions = {
  target: "ES2022",
  module: "NodeNext",
  types: ["node"],
  strict: true,
  experimentalDecorators: true,
  useDefineForClassFields: false,
  skipLibCheck: true,
  rootDir: ".",
  outDir: "built",
};

const aboutTheCode = /^(column-|navigation-not|entity-not|import-not|code-disagrees)/;

// Each history takes every kind of step, in a random order. All its states are compiled and loaded together.
test.runIf(isFullRun).each(flavours.map((flavour, index) => ({ ...flavour, index })))(
  "a random history of edits, renames, moves and merges, from $target, $style",
  async ({ index, ...first }) => {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed: seed * flavours.length + index, numRuns: 1000 });
    const choose = (count: number) => numbers.pop()! % count;
    const history = await startHistory(first as (typeof flavours)[number], choose);
    const remaining = Object.keys(history.steps);
    const project = userProject({ "load.mjs": readFileSync(fromRoot("test/regeneration/load-folders.mjs")) });
    const targets: Record<string, string> = {};
    const expected: Record<string, unknown> = {};
    let sought = 0;

    while (remaining.length > 0) {
      // The change of target comes late, so that most steps meet the one that the history is for.
      const open = remaining.filter((step) => step !== "convert" || remaining.length < 4);
      const step = open[choose(open.length)]!;
      remaining.splice(remaining.indexOf(step), 1);
      const name = `${Object.keys(targets).length}-${step}`;
      const trail = [...Object.keys(targets), name].join(" ");
      await history.steps[step]!().catch((cause) =>
        Promise.reject(new Error(`${trail}: ${cause.message}`, { cause })),
      );

      const { flavour, result } = history.state();
      expect(
        result.warnings.filter(({ code }) => aboutTheCode.test(code)),
        trail,
      ).toEqual([]);
      expect(await history.isSettled(), trail).toBe(true);
      sought += history.marks.size;
      const live = history.liveCode();
      expect(
        [...history.marks].filter((mark) => !live.includes(mark)),
        trail,
      ).toEqual([]);

      const files = Object.entries(history.folder.files()).filter(([path]) =>
        /(?<!^data-source)\.ts$/.test(path),
      );
      writeFiles(join(project, name), Object.fromEntries(files));
      writeFiles(project, { [`${name}.db`]: readFileSync(history.databaseFile) });
      targets[name] = flavour.target;
      expected[name] = Object.fromEntries(
        result.model.entities.map(({ table }) => [
          table.name,
          table.columns.map((column) => column.name).sort(),
        ]),
      );
    }
    expect(sought, "edits were looked for").toBeGreaterThan(Object.keys(targets).length);

    writeFiles(project, {
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "folders.json": JSON.stringify(targets),
    });
    expect((await runCompiler(project)).stdout).toBe("");
    const { stdout, stderr } = await start(process.execPath, ["load.mjs"], { cwd: project }).finished;
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toEqual(expected);
  },
  300_000,
);

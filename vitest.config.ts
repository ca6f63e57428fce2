import { defineConfig } from "vitest/config";
import { isFullRun } from "./test/support/full-run.js";
import { LongestFirst } from "./test/support/longest-first.js";

/** Left to a full run, so that a plain one stays short. Each has a quicker neighbour that touches the same code. */
const slowTests = [
  "test/conformance/{mysql-8,rows,stray-rows}.test.ts",
  "test/conformance/typeorm/{all-types,hierarchies,hostile-names,legacy,oddities,shapes}.test.ts",
  "test/conformance/mikro-orm/{all-types,combinations,hierarchies,odd-schemas,shapes}.test.ts",
  "test/conformance/sequelize/{hierarchies,odd-schemas,shapes,traps}.test.ts",
  "test/conformance/{mikro-orm,sequelize}/{mssql,needed-rows}.test.ts",
  "test/regeneration/{absent,edits,faults,property}.test.ts",
  "test/{connection/tls,examples/examples,migrations/scope}.test.ts",
];

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", ...(isFullRun ? [] : slowTests)],
    globalSetup: "test/support/global-setup.ts",
    // Guards against a hang only: no test asserts on speed.
    testTimeout: process.env.TABLEWRIGHT_CORPUS ? 1_800_000 : 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    // Loading ts-morph and the ORMs anew for each file would take a third of a plain run.
    isolate: false,
    unstubEnvs: true,
    server: { deps: { external: [/tablewright-test-/] } },
  },
});

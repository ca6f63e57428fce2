import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    // Guards against a hang only: no test asserts on speed.
    testTimeout: process.env.TABLEWRIGHT_CORPUS ? 1_800_000 : 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    server: { deps: { external: [/tablewright-test-/] } },
  },
});

import { test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { has7 } from "./adapter.js";

test("MikroORM 7 is installed", ({ skip, expect }) => {
  const advice =
    "The tests of MikroORM 7 need: test/runtimes/install-programs && npm ci --prefix test/runtimes/mikro-orm-7";
  skip(!has7 && !isFullRun, advice);
  expect(has7, advice).toBe(true);
});

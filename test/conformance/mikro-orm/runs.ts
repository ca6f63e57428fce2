import { expect } from "vitest";
import type { Style } from "../../../src/targets/target.js";
import type { TestEngine } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import type { Adapter } from "../adapter.js";
import type { Report } from "../conform.js";
import type { SchemaCase } from "../schemas.js";
import { adapters, mikroOrm7 } from "./adapter.js";

const runOf = (adapter: Adapter, style: Style) => ({
  adapter,
  style,
  title: adapter.title,
  is7: adapter === mikroOrm7,
});

export type Run = ReturnType<typeof runOf>;

/** Any two neighbours differ in version, and any four in a row are all that there are. */
const rotation = [0, 1, 1, 0].map((style, at) => {
  const adapter = adapters[at % adapters.length]!;
  return runOf(adapter, adapter.styles[style]!);
});

/** Hands out versions and styles in turn: `plain` of them to each caller under `npm test`, and `full` in CI. */
export function takeTurns({ plain, full, start = 0 }: { plain: number; full: number; start?: number }) {
  let next = start;
  const count = isFullRun ? full : plain;
  return () => Array.from({ length: count }, () => rotation[next++ % rotation.length]!);
}

/** Every case in CI, and under `npm test` the one on this engine. */
export const quicklyOn = (engine: TestEngine, cases: SchemaCase[]) =>
  cases.filter((one) => isFullRun || one.engine === engine);

/** On SQLite an empty diff proves nothing, so the claim there is only that migrations leave the tables alone. */
export function expectNoMigration({ diff, leftAlone }: Report, engine: TestEngine) {
  if (engine === "sqlite") expect(leftAlone, "the tables that migrations leave alone").not.toEqual([]);
  expect(diff, engine === "sqlite" ? "statements about unmanaged tables" : "the schema diff").toEqual([]);
}

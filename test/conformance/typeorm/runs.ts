import type { TestEngine } from "../../support/databases.js";
import { engines } from "../../support/databases.js";
import { legacyTypeorm, typeorm } from "./adapter.js";

export const isFullRun = Boolean(process.env.TABLEWRIGHT_TEST_ALL);

/** With PGlite, whose catalog is much newer, where a real server takes the place of `postgres`. */
export const enginesWithPglite: TestEngine[] = process.env.TABLEWRIGHT_TEST_POSTGRES_URL
  ? [...engines, "pglite"]
  : [...engines];

/** Both styles and both versions on each engine, paired in turn so that the engines between them try all four. */
export function pairedRuns(engine: TestEngine) {
  const styles = engine === "postgres" || engine === "sqlite" ? typeorm.styles : typeorm.styles.toReversed();
  const adapters = engine === "pglite" ? [typeorm] : [typeorm, legacyTypeorm];
  return adapters.map((adapter, at) => ({ adapter, title: adapter.title, style: styles[at]! }));
}

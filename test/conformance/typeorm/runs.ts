import type { TestEngine } from "../../support/databases.js";
import { enginesWithMysql57 as engines } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { legacyTypeorm, typeorm } from "./adapter.js";

/** With PGlite, whose catalog is much newer, where a real server takes the place of `postgres`. */
export const enginesWithPglite: TestEngine[] = process.env.TABLEWRIGHT_TEST_POSTGRES_URL
  ? [...engines, "pglite"]
  : [...engines];

/** PGlite takes seconds to start, so a plain run keeps it for the fixtures of types and oddities. */
export const enginesOfRun: readonly TestEngine[] = isFullRun ? enginesWithPglite : engines;

/** Styles and versions, paired in turn so that the engines between them try all four. Only a full run has 0.3. */
export function pairedRuns(engine: TestEngine) {
  const styles = engine === "postgres" || engine === "sqlite" ? typeorm.styles : typeorm.styles.toReversed();
  const adapters = engine === "pglite" || !isFullRun ? [typeorm] : [typeorm, legacyTypeorm];
  return adapters.map((adapter, at) => ({ adapter, title: adapter.title, style: styles[at]! }));
}

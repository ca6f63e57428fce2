import { everyEngine, type TestEngine } from "../../support/databases.js";
import { casesOfRun, isFullRun } from "../../support/full-run.js";
import { legacyTypeorm, typeorm } from "./adapter.js";

/** With PGlite, whose catalog is much newer, where a real server takes the place of `postgres`. */
const allEngines: TestEngine[] = process.env.TABLEWRIGHT_TEST_POSTGRES_URL
  ? [...everyEngine, "pglite"]
  : [...everyEngine];

/** Every engine in a full run. A plain run takes one, which differs from fixture to fixture. */
export function enginesOfRun(quick: TestEngine): TestEngine[] {
  if (isFullRun) return allEngines;
  return [allEngines.includes(quick) ? quick : "postgres"];
}

/** Styles and versions, paired in turn so that the engines between them try all four. Only a full run has 0.3. */
export function pairedRuns(engine: TestEngine) {
  const styles = engine === "postgres" || engine === "sqlite" ? typeorm.styles : typeorm.styles.toReversed();
  const adapters = engine === "pglite" ? [typeorm] : casesOfRun([typeorm, legacyTypeorm]);
  return adapters.map((adapter, at) => ({ adapter, title: adapter.title, style: styles[at]! }));
}

/** MariaDB and the MySQLs share these runs out, since they speak one dialect. Other engines have them all. */
export function shareOf<Run>(engine: TestEngine, runs: readonly Run[]) {
  const turn = ["mysql", "mysql8", "mysql57"].indexOf(engine);
  return runs.filter((_, at) => turn < 0 || at % 3 === turn % runs.length);
}

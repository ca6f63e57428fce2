import { engines, type TestEngine } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { fixtureCases } from "../schemas.js";

/** Whether a fixture runs on this engine: on each in a full run, and otherwise on the favoured one, or on SQLite without it. */
export function runsOn(engine: TestEngine, favoured: TestEngine) {
  return isFullRun || engine === (engines.some((one) => one === favoured) ? favoured : "sqlite");
}

export const casesFavouring = (favoured: TestEngine, name: string) =>
  fixtureCases(name).filter(({ engine }) => runsOn(engine, favoured));

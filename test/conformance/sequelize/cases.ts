import type { TestEngine } from "../../support/databases.js";
import { fixtureCases } from "../schemas.js";
import { isFullRun } from "../../support/full-run.js";

/** The fixture on every engine in a full run, and otherwise on this one. */
export const casesFavouring = (engine: TestEngine, name: string) =>
  fixtureCases(name, isFullRun ? undefined : [engine]);

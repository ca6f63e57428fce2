import type { TestEngine } from "../../support/databases.js";
import { fixtureCases } from "../schemas.js";

const isFullRun = Boolean(process.env.TABLEWRIGHT_TEST_ALL ?? process.env.TABLEWRIGHT_RESULTS);

/** The fixture on every engine in a full run, and otherwise on this one. */
export const casesFavouring = (engine: TestEngine, name: string) =>
  fixtureCases(name, isFullRun ? undefined : [engine]);

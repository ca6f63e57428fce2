import { onTestFinished } from "vitest";
import { startStandIn, type StandInOptions } from "../../support/mssql/stand-in.js";

/** A stand-in that lasts for the current test, for cases that no one server can be made to show. */
export async function temporaryStandIn(script: string, options: StandInOptions = {}) {
  const standIn = await startStandIn(script, options);
  onTestFinished(() => standIn.drop());
  return { ...standIn, dialect: "mssql" as const };
}

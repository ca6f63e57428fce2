import { onTestFinished } from "vitest";
import { createDatabase, type TestEngine } from "./databases.js";

/** A database that lasts for the current test. */
export async function temporaryDatabase(engine: TestEngine, script = "") {
  const database = await createDatabase(engine, script);
  onTestFinished(() => database.drop());
  return database;
}

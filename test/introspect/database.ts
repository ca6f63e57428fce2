import { afterAll, beforeAll, onTestFinished } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { createDatabase, everyEngine, type TestEngine } from "../support/databases.js";
import { createMssqlDatabase } from "../support/mssql/database.js";
import { read } from "./read.js";

export type AnyEngine = TestEngine | "mssql";

export const allEngines = [...everyEngine, "mssql"] as const;

export const mysqlEngines = everyEngine.filter((engine) => engine.startsWith("mysql"));

const create = (engine: AnyEngine, script: string) =>
  engine === "mssql" ? createMssqlDatabase(script) : createDatabase(engine, script);

/** A database of any engine that lasts for the current test. */
export async function databaseFor(engine: AnyEngine, script: string) {
  const database = await create(engine, script);
  onTestFinished(() => database.drop());
  return database;
}

export const catalogFor = async (engine: AnyEngine, script: string) =>
  read(await databaseFor(engine, script));

/** A database and its catalog that last for the current suite. */
export function suiteDatabase(engine: AnyEngine, script: string) {
  const suite = {} as { database: Awaited<ReturnType<typeof create>>; catalog: Catalog };
  beforeAll(async () => {
    suite.database = await create(engine, script);
    suite.catalog = await read(suite.database);
  });
  afterAll(() => suite.database?.drop());
  return suite;
}

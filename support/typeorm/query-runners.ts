import type { DataSource, QueryRunner } from "typeorm";
import { original } from "./correct.js";

/** Calls `prepare` for each of the data source's query runners. */
export function onQueryRunner({ driver }: DataSource, prepare: (runner: QueryRunner) => void): void {
  const createQueryRunner = original(driver, "createQueryRunner");
  // One that never connects shows at start-up whether `prepare` fits.
  prepare(createQueryRunner("master"));
  driver.createQueryRunner = (mode) => {
    const runner = createQueryRunner(mode);
    prepare(runner);
    return runner;
  };
}

/** Converts the parameters of the runner's queries and streams. */
export function convertParameters(runner: QueryRunner, convert: (parameters: unknown) => unknown): void {
  const query = original(runner, "query");
  runner.query = (sql: string, parameters?: unknown, isStructured?: true) =>
    query(sql, convert(parameters) as unknown[], isStructured as true);
  const stream = original(runner, "stream");
  runner.stream = (sql, parameters, ...rest) => stream(sql, convert(parameters) as unknown[], ...rest);
}

import { isFullRun } from "../full-run.js";
import { hasMariaDb, startMariaDb } from "./mariadb.js";
import { hasMysql, startMysql } from "./mysql.js";
import { hasPostgres, hasPostgres18, startPostgres, startPostgres18 } from "./postgres.js";
import type { Server } from "./process.js";

/** Starts each server that is installed and that the environment does not already name, those of conda-forge only in a full run. */
export async function startServers() {
  const servers: Record<string, Server> = {};
  const stop = () => Promise.all(Object.values(servers).map((server) => server.stop()));
  const wanted = [
    ["TABLEWRIGHT_TEST_POSTGRES_URL", hasPostgres, startPostgres],
    ["TABLEWRIGHT_TEST_POSTGRES18_URL", () => isFullRun && hasPostgres18(), startPostgres18],
    ["TABLEWRIGHT_TEST_MYSQL_URL", hasMariaDb, startMariaDb],
    ["TABLEWRIGHT_TEST_MYSQL57_URL", () => isFullRun && hasMysql("5.7"), () => startMysql("5.7")],
    ["TABLEWRIGHT_TEST_MYSQL8_URL", () => isFullRun && hasMysql("8.4"), () => startMysql("8.4")],
  ] as const;
  try {
    for (const [variable, isInstalled, start] of wanted) {
      if (process.env[variable] === undefined && isInstalled()) servers[variable] = await start();
    }
  } catch (error) {
    await stop();
    throw error;
  }
  const environment = Object.fromEntries(Object.entries(servers).map(([name, { url }]) => [name, url]));
  return { environment, stop };
}

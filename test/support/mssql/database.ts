import { randomBytes } from "node:crypto";
import { connect } from "../../../src/introspect/mssql/connect.js";
import { batchesOf } from "./ddl/load-script.js";
import { startStandIn, type StandInOptions } from "./stand-in.js";

export interface MssqlDatabase {
  dialect: "mssql";
  url: string;
  /** Runs a T-SQL script, whose batches are separated by `GO`. */
  exec(script: string): Promise<void>;
  drop(): Promise<void>;
}

const serverUrl = process.env.TABLEWRIGHT_TEST_MSSQL_URL;

/** Whether a real SQL Server is there. The stand-in has a catalog, but no rows. */
export const hasMssqlServer = Boolean(serverUrl);

async function runScript(url: string, script: string) {
  const session = await connect(url);
  try {
    for (const batch of batchesOf(script)) await session.query(batch);
  } finally {
    await session.close();
  }
}

async function createOnServer(server: string, script: string) {
  const name = `tablewright_${randomBytes(6).toString("hex")}`;
  const url = new URL(server);
  url.pathname = name;
  const exec = (sql: string) => runScript(url.href, sql);
  const drop = () =>
    runScript(
      server,
      `ALTER DATABASE ${name} SET SINGLE_USER WITH ROLLBACK IMMEDIATE; DROP DATABASE ${name}`,
    );
  await runScript(server, `CREATE DATABASE ${name}`);
  try {
    await exec(script);
  } catch (error) {
    await drop();
    throw error;
  }
  return { url: url.href, exec, drop };
}

/**
 * A new database, filled by the script, which the caller drops. It is on the server of
 * `TABLEWRIGHT_TEST_MSSQL_URL`, or on the stand-in if there is none or if options are given.
 */
export async function createMssqlDatabase(script: string, options?: StandInOptions): Promise<MssqlDatabase> {
  const { url, exec, drop } = await (serverUrl && !options
    ? createOnServer(serverUrl, script)
    : startStandIn(script, options));
  return { dialect: "mssql", url, exec, drop };
}

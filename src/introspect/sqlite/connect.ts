import type { Stats } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { codeOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { checkFile } from "../check-file.js";
import { openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Session } from "../session.js";
import { explainFailure } from "./explain-failure.js";
import { idleWalImage } from "./idle-wal-image.js";
import { readString } from "./read-string.js";

/** SQLite's own wait for a lock would block the process, and with it the deadline and Ctrl+C. */
async function whenUnlocked<T>(work: () => T, signal: AbortSignal): Promise<T> {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!codeOf(error)?.startsWith("SQLITE_BUSY")) throw error;
      await setTimeout(25, undefined, { signal });
    }
  }
}

async function open(path: string, stats: Stats, signal: AbortSignal): Promise<Session> {
  // An optional dependency, so that its absence must be a failure like any other.
  const { default: Sqlite } = await import("better-sqlite3");
  const options = { readonly: true, fileMustExist: true, timeout: 0 };
  const database = new Sqlite(idleWalImage(path, stats) ?? path, options);
  function run(sql: string, parameters: readonly unknown[]): unknown[] {
    const statement = database.prepare(sql);
    if (statement.reader) return statement.all(...parameters);
    statement.run(...parameters);
    return [];
  }
  return {
    query: <Row>(sql: string, parameters: readonly unknown[] = []) =>
      whenUnlocked(() => run(sql, parameters) as Row[], signal),
    close: async () => void database.close(),
  };
}

export const connect: Connect = async (source, connectOptions = {}) => {
  const cwd = connectOptions.cwd ?? ".";
  const { options, warnings } = readString(source, cwd);
  if (options.filename === "" || options.filename === ":memory:") {
    throw new TablewrightError("The SQLite source names no file, and a database in memory has no tables.", {
      hint: "Give the path of the database, as in sqlite:data/app.db.",
    });
  }
  const path = resolve(cwd, options.filename);
  const stats = checkFile(path, options.filename);
  const endpoint: Endpoint = {
    label: path,
    warnings,
    explain: explainFailure,
    open: ({ signal }) => open(path, stats, signal),
  };
  return openConnection(source, endpoint, connectOptions);
};

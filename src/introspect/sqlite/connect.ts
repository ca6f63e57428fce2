import { existsSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { splitSqlite, sqliteOptions, type ConnectionOptions } from "../../connection/sqlite.js";
import { codeOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { checkFile, firstBytes } from "../check-file.js";
import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { openConnection, type Connect, type Endpoint } from "../open-connection.js";
import { readSettings } from "../read-settings.js";
import type { Session } from "../catalog-reader.js";

const largestImage = 256 * 1024 * 1024;

// The bytes of the header that say 2 for a write-ahead log and 1 for a rollback journal.
// https://www.sqlite.org/fileformat2.html#file_format_version_numbers
const [writeVersion, readVersion] = [18, 19];

/**
 * A copy in memory of a WAL database that nobody has open. Even a read-only connection to the file itself
 * would leave -wal and -shm files behind, and would fail in a folder that it cannot write to.
 */
function idleWalImage(path: string, before: Stats): Buffer | undefined {
  const isIdle = (): boolean => !existsSync(`${realpathSync(path)}-wal`);
  if (before.size > largestImage || !isIdle() || firstBytes(path, 20)[readVersion] !== 2) return undefined;
  const image = readFileSync(path);
  if (!isIdle() || statSync(path).mtimeMs !== before.mtimeMs) return undefined;
  return image.fill(1, writeVersion, readVersion + 1);
}

interface SqliteString extends Pick<Endpoint, "warnings"> {
  readonly options: ConnectionOptions;
}

export function readString(source: string, cwd: string): SqliteString {
  return readSettings(source, splitSqlite, (setting) => ({ options: sqliteOptions(setting, cwd) }));
}

const rules: readonly Rule[] = [
  [
    /^(ERR_MODULE_NOT_FOUND|MODULE_NOT_FOUND|ERR_DLOPEN_FAILED) |bindings file|NODE_MODULE_VERSION/,
    "the driver better-sqlite3 is not installed, or is not built for this version of Node",
    "Run npm install better-sqlite3, or npm rebuild better-sqlite3. Other engines and snapshots do not need it.",
  ],
  [
    /^SQLITE_NOTADB /,
    "the file is not a SQLite database",
    "Check the path. An encrypted database must be decrypted, and a SQL script loaded into a database.",
  ],
  [/^SQLITE_CORRUPT/, "the file is damaged", "Restore it, or try .recover in the sqlite3 shell."],
  // Nothing else makes SQLite wait.
  [
    /^ waited [\d.e-]+ s$/,
    "the database is locked",
    "Close the program that is writing to it, or raise --timeout.",
  ],
  [
    /^SQLITE_READONLY/,
    "it has a journal that cannot be used without writing",
    "Open it once with a program that may write to its folder, or copy it with its journal to such a folder.",
  ],
  [/^(SQLITE_CANTOPEN|SQLITE_PERM|EACCES)/, "the file cannot be opened", "Check that you may read it."],
];

function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}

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

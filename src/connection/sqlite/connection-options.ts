import { settingsOf } from "../settings.js";
import { unwrap } from "../unwrap.js";
import { splitSqlite, sqliteOptions, type ConnectionOptions } from "./sqlite-options.js";

/** Turns a path, a URL or an ADO.NET string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return sqliteOptions(settingsOf(splitSqlite(unwrap(url ?? ""))), process.cwd());
}

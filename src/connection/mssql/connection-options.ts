import { settingsOf } from "../settings.js";
import { splitString } from "../split-string.js";
import { unwrap } from "../unwrap.js";
import { mssqlOptions, type ConnectionOptions } from "./mssql-options.js";

/** Turns a URL, a JDBC URL or an ADO.NET string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return mssqlOptions(settingsOf(splitString(unwrap(url ?? ""))), process.cwd());
}

import { settingsOf } from "../settings.js";
import { splitString } from "../split-string.js";
import { unwrap } from "../unwrap.js";
import { mysqlOptions, type ConnectionOptions } from "./mysql-options.js";

/** Turns a URL or an ADO.NET string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return mysqlOptions(settingsOf(splitString(unwrap(url ?? ""))), process.cwd());
}

import { settingsOf } from "../settings.js";
import { postgresOptions, type ConnectionOptions } from "./postgres-options.js";
import { unwrap } from "../unwrap.js";
import { splitPostgres } from "./split-postgres.js";

/** Turns a URL, a libpq string or an Npgsql string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return postgresOptions(settingsOf(splitPostgres(unwrap(url ?? ""))), process.cwd());
}

import { splitSqlite, sqliteOptions, type ConnectionOptions } from "../../connection/sqlite.js";
import type { Endpoint } from "../open-connection.js";
import { readSettings } from "../read-settings.js";

interface SqliteString extends Pick<Endpoint, "warnings"> {
  readonly options: ConnectionOptions;
}

export function readString(source: string, cwd: string): SqliteString {
  return readSettings(source, splitSqlite, (setting) => ({ options: sqliteOptions(setting, cwd) }));
}

import { parse as parseUrl } from "pg-connection-string";
import {
  isLibpq,
  postgresOptions,
  postgresTls,
  searchPath,
  splitPostgres,
  type ConnectionOptions,
} from "../../connection/postgres.js";
import { splitQuery, splitString, type Pair } from "../../connection/connection-string.js";
import type { Tls } from "../../connection/tls.js";
import type { Endpoint } from "../open-connection.js";
import { readSettings } from "../read-settings.js";
import { splitWithDriver } from "../split-with-driver.js";

/** The URLs that node-postgres reads as libpq does. It never gets the query, whose sslmode it reads otherwise. */
const plainUrl =
  /^(postgres(?:ql)?:\/\/(?:[\w.-]+(?::(?:[\w.~-]|%[2-7][\da-f])*)?@)?[\w.-]+(?::\d{1,4})?\/[\w-]+)(?:\?([^@]*))?$/i;

function split(text: string): Pair[] {
  const [, url, query = ""] = plainUrl.exec(text) ?? [];
  if (url === undefined) {
    return splitString(text, (keywords) => (isLibpq(keywords) ? splitPostgres : splitWithDriver)(keywords));
  }
  const { user, password, host, port, database } = parseUrl(url);
  const parts = { user, password, host, port, path: database };
  return [
    ...Object.entries(parts).map(([keyword, value]): Pair => [keyword, value ?? ""]),
    ...splitQuery(query),
  ];
}

function schemasIn(path: string): string[] {
  const names = path.match(/"(?:[^"]|"")*"|[^,\s]+/g) ?? [];
  return names
    .map((name) => (name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase()))
    .filter((name) => name !== "$user");
}

interface PostgresString extends Pick<Endpoint, "schemas" | "warnings"> {
  readonly options: ConnectionOptions;
  readonly tls: Tls;
}

export function readString(source: string, cwd: string): PostgresString {
  return readSettings(source, split, (setting) => ({
    options: postgresOptions(setting, cwd),
    tls: postgresTls(setting, cwd),
    schemas: schemasIn(searchPath(setting) ?? ""),
  }));
}

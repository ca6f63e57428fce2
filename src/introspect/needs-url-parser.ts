import { existsSync } from "node:fs";
import { homedir } from "node:os";
import type { Engine } from "../catalog/catalog.js";
import { percentDecode, splitQuery } from "../connection/connection-string.js";
import { connectionOptions as sqliteOptions } from "../connection/sqlite.js";
import { detectSource } from "./detect-source.js";

/** A URL with one host and a database, and nothing in it that the parsers of the ORMs and drivers disagree on. */
const plainUrl =
  /^(?:postgres|postgresql|mysql|mariadb):\/\/[\w.-]+(?<password>:(?:[\w.~!*()$+,=&-]|%[\dA-Fa-f]{2})*)?@[\w.-]+(?<port>:\d+)?\/[\w-][\w.-]*(?:\?(?<query>[^#\s]*))?$/;

/** node-postgres takes the other TLS modes for `verify-full`, and knows nothing of Prisma's or JDBC's keywords. */
function pgReadsAlike([keyword, value]: readonly [string, string]): boolean {
  if (keyword !== "sslmode") return ["application_name", "connect_timeout"].includes(keyword);
  // Unlike libpq, it does not look for the default CA.
  const hasDefaultCa = existsSync(`${homedir()}/.postgresql/root.crt`);
  return value === "disable" || value === "no-verify" || (value === "verify-full" && !hasDefaultCa);
}

function isPlainUrl(source: string, engine: Engine, driverReadsParameters: boolean): boolean {
  const parts = plainUrl.exec(source)?.groups;
  if (!parts) return false;
  const { password = ":", port, query } = parts;
  // The others throw on an escape that is not UTF-8.
  if (password.includes("%") && percentDecode(password) === password) return false;
  const variables =
    engine === "mysql"
      ? [password === ":" && "MYSQL_PWD"]
      : ["PGHOSTADDR", "PGSSLMODE", "PGSSLROOTCERT", "PGSSLCERT", "PGSSLKEY", !port && "PGPORT"];
  if (variables.some((name) => name && process.env[name])) return false;
  return query === undefined || (driverReadsParameters && splitQuery(query).every(pgReadsAlike));
}

/** Without a parser, the data source only drops the scheme. */
function isPlainPath(source: string): boolean {
  return sqliteOptions(source).filename === source.replace(/^(sqlite|file):(\/\/)?/, "");
}

/**
 * Whether the ORM would take this connection string otherwise than Tablewright does. A snapshot says nothing of
 * the application's string, which is then taken to be a plain URL.
 */
export function needsUrlParser(source: string, cwd: string, driverReadsParameters: boolean): boolean {
  const { kind } = detectSource(source, cwd);
  if (kind === "snapshot") return false;
  return kind === "sqlite" ? !isPlainPath(source) : !isPlainUrl(source, kind, driverReadsParameters);
}

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import {
  addressOf,
  present,
  readPem,
  settingsOf,
  splitKeywords,
  splitString,
  unwrap,
  type Pair,
  type Setting,
} from "./connection-string.js";
import { checksOf, readTls, usesTls, type CertificateOptions, type Tls } from "./tls.js";

/** Options of the `pg` driver. */
export interface ConnectionOptions {
  /** A name, an address, or the folder of a Unix socket. */
  host: string;
  port: number;
  user?: string;
  password?: string;
  database?: string;
  ssl: false | SslOptions;
  /** Flags for the server, such as `-c search_path=sales`. */
  options?: string;
  enableChannelBinding?: boolean;
}

export interface SslOptions extends CertificateOptions {
  rejectUnauthorized: boolean;
  checkServerIdentity?: () => undefined;
}

/** Falls back on PGHOST, PGPASSWORD and the other variables of libpq. */
function withVariables(given: Setting): Setting {
  const hasVariable = /^(host|hostaddr|port|user|password|database|options|service|ssl(rootcert|cert|key))$/;
  return (keyword = "", ...synonyms) =>
    given(keyword, ...synonyms) ??
    (hasVariable.test(keyword) ? process.env[`PG${keyword.toUpperCase()}`] || undefined : undefined);
}

export function postgresTls(given: Setting, folder: string): Tls {
  const defaultMode = given("channelbinding") === "require" ? "require" : process.env["PGSSLMODE"];
  const tls = readTls(withVariables(given), folder, defaultMode || undefined);
  const defaultCa = `${homedir()}/.postgresql/root.crt`;
  const namesCa = tls.files.ca !== undefined || withVariables(given)("sslrootcert") === "system";
  if (namesCa || !checksOf(tls).chain || !existsSync(defaultCa)) return tls;
  return { ...tls, files: { ...tls.files, ...present({ ca: readPem(folder, defaultCa) }) } };
}

export function postgresSsl(tls: Tls): SslOptions {
  const { chain, name } = checksOf(tls);
  const anyName = chain && !name ? { checkServerIdentity: (): undefined => undefined } : {};
  return { ...tls.files, rejectUnauthorized: chain, ...anyName };
}

/** Prisma's `schema` is one exact name. The others are a list as SQL writes it. */
export function searchPath(setting: Setting): string | undefined {
  const schema = setting("schema")?.replace(/"/g, '""');
  return schema === undefined ? setting("currentschema", "searchpath") : `"${schema}"`;
}

function serverFlags(setting: Setting): string | undefined {
  const path = searchPath(setting);
  // Poolers refuse flags, so none is sent for what is the default anyway.
  if (path === undefined || /^"?public"?$/.test(path)) return setting("options");
  return `${setting("options") ?? ""} -c search_path=${path.replace(/[\\\s]/g, "\\$&")}`.trim();
}

export function postgresOptions(given: Setting, folder: string): ConnectionOptions {
  const setting = withVariables(given);
  const hosts = setting("hostaddr") ?? setting("host", "server", "servername");
  if (hosts === undefined && setting("service"))
    throw new Error("Service files are not read. Name the host.");
  const { host, port = 5432 } = addressOf(hosts?.split(",")[0] ?? "", setting("port")?.split(",")[0]);
  const tls = postgresTls(given, folder);
  return {
    host,
    port,
    // As in libpq, a Unix socket never has TLS.
    ssl: usesTls(tls, host) && !host.startsWith("/") && postgresSsl(tls),
    ...present({
      user: setting("user", "username", "userid", "uid"),
      password: setting("password", "pwd", "psw"),
      database: setting("database", "dbname", "db", "path"),
      options: serverFlags(setting),
      enableChannelBinding: setting("channelbinding") === "require" || undefined,
    }),
  };
}

/** Whether spaces part the keywords, as in libpq's `host=db dbname=shop`, rather than semicolons. */
export function isLibpq(text: string): boolean {
  return /^[a-z_]+\s*=\s*('(\\.|[^'\\])*'|[^\s;]*)(\s+[a-z_]+\s*=|$)/.test(text);
}

function splitLibpq(text: string): Pair[] {
  const pair = /^(\w+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|(?!['\s])((?:\\.|[^\s\\])*))(?:\s+|$)/;
  const pairs: Pair[] = [];
  for (let rest = text; rest !== "";) {
    const [whole, keyword = "", quoted, bare = ""] = pair.exec(rest) ?? [];
    if (whole === undefined) throw new Error("Expected keyword=value. Put a value that has a space in ''.");
    pairs.push([keyword, (quoted ?? bare).replace(/\\(.)/g, "$1")]);
    rest = rest.slice(whole.length);
  }
  return pairs;
}

export function splitPostgres(text: string): Pair[] {
  return splitString(text, (keywords) => (isLibpq(keywords) ? splitLibpq : splitKeywords)(keywords));
}

/** Turns a URL, a libpq string or an Npgsql string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return postgresOptions(settingsOf(splitPostgres(unwrap(url ?? ""))), process.cwd());
}

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { addressOf } from "../address.js";
import { present } from "../present.js";
import { readPem } from "../read-pem.js";
import type { Setting } from "../settings.js";
import { checksOf, readTls, usesTls, type CertificateOptions, type Tls } from "../tls.js";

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

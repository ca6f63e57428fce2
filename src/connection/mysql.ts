import { connect, isIP, type Socket } from "node:net";
import {
  addressOf,
  isOn,
  present,
  readPem,
  settingsOf,
  splitString,
  unwrap,
  type Setting,
} from "./connection-string.js";
import { checksOf, readTls, usesTls, type CertificateOptions, type Tls } from "./tls.js";

/** Options of the `mysql2` driver. */
export interface ConnectionOptions {
  host: string;
  port: number;
  /** A Unix socket, which is used instead of the host and port. */
  socketPath?: string;
  user?: string;
  password?: string;
  database?: string;
  ssl?: SslOptions;
  /** Without TLS, MySQL 8 wants the password encrypted with its public key. This lets the server send that key. */
  allowPublicKeyRetrieval?: boolean;
  /** A copy of that key, which is safer than asking for it. */
  serverPublicKey?: string;
  /** Only where the certificate must name an IP address. */
  stream?: () => Socket;
}

export interface SslOptions extends CertificateOptions {
  rejectUnauthorized: boolean;
  verifyIdentity: boolean;
}

export function mysqlSsl(tls: Tls): SslOptions {
  const { chain, name } = checksOf(tls);
  return { ...tls.files, rejectUnauthorized: chain, verifyIdentity: name };
}

/** mysql2 does not tell Node an IP address, so that the certificate would be checked against "localhost". */
function namedSocket(host: string, port: number): Socket {
  return Object.assign(connect({ host, port, noDelay: true }), { _host: host });
}

export function mysqlOptions(setting: Setting, folder: string): ConnectionOptions {
  const hosts = setting("host", "server", "datasource", "address", "addr", "networkaddress") ?? "";
  const { host, port = 3306 } = addressOf(hosts.split(",")[0] ?? "", setting("port"));
  const socket = setting("socket", "socketpath", "unixsocket", "localsocket")?.replace(/^\((.*)\)$/, "$1");
  const socketPath = socket ?? (host.startsWith("/") ? host : undefined);
  const tls = readTls(setting, folder);
  const ssl = usesTls(tls, socketPath ?? host) ? mysqlSsl(tls) : undefined;
  return {
    host: host === socketPath ? "localhost" : host,
    port,
    ...present({
      socketPath,
      user: setting("user", "username", "userid", "uid"),
      password: setting("password", "pwd") ?? process.env["MYSQL_PWD"],
      database: setting("database", "dbname", "initialcatalog", "path"),
      ssl,
      allowPublicKeyRetrieval: isOn(setting("allowpublickeyretrieval", "getserverpublickey")) || undefined,
      serverPublicKey: readPem(folder, setting("serverrsapublickeyfile", "serverpublickeypath")),
      stream: ssl?.verifyIdentity && !socketPath && isIP(host) ? () => namedSocket(host, port) : undefined,
    }),
  };
}

/** Turns a URL or an ADO.NET string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return mysqlOptions(settingsOf(splitString(unwrap(url ?? ""))), process.cwd());
}

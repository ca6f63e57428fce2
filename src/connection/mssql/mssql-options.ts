import { isIP } from "node:net";
import { addressOf } from "../address.js";
import { choose } from "../choose.js";
import { present } from "../present.js";
import { readPem } from "../read-pem.js";
import type { Setting } from "../settings.js";
import { authenticationOf, type AuthenticationOptions } from "./authentication.js";
import { isOn } from "./is-on.js";

/** Options of the `tedious` driver. */
export interface ConnectionOptions {
  server: string;
  authentication: AuthenticationOptions;
  options: {
    /** There is a port or an instance name, never both. */
    port?: number;
    instanceName?: string;
    database?: string;
    encrypt: boolean | "strict";
    trustServerCertificate: boolean;
    /** The name that the certificate must have, when it is not the server's. */
    serverName?: string;
    cryptoCredentialsDetails?: { ca: string };
    readOnlyIntent?: boolean;
    multiSubnetFailover?: boolean;
  };
}

/** Takes `tcp:db\instance,1433` or `db\instance:1433` apart. */
function serverOf(setting: Setting): { host: string; port?: number; instance: string | undefined } {
  const text =
    setting("host", "server", "datasource", "address", "addr", "networkaddress", "servername") ?? "";
  if (/^(np:|lpc:|\(localdb\)|\\\\)/i.test(text)) {
    throw new Error("LocalDB, named pipes and shared memory are not supported. Use TCP/IP.");
  }
  const [name = "", port] = text.replace(/^tcp:\s*(?!\d+$)/i, "").split(/\s*,\s*/);
  const address = name.replace(/\\[^:]*/, "").replace(/^(\.|\(local\))(?=:|$)/i, "localhost");
  return {
    ...addressOf(address, port ?? setting("port", "portnumber")),
    instance: /\\+([^:]+)/.exec(name)?.[1] ?? setting("instancename", "instance"),
  };
}

/** The path of a URL is `database` or `instance/database`, or the instance if a keyword names the database. */
function pathOf(setting: Setting): { database: string | undefined; instance: string | undefined } {
  const parts = setting("path")?.split("/").filter(Boolean) ?? [];
  const database = setting("database", "initialcatalog", "databasename") ?? parts.pop();
  return { database, instance: parts[0] === database ? undefined : parts[0] };
}

const encryptions = {
  true: ["yes", "mandatory", "1"],
  false: ["no", "optional", "disable", "danger_plaintext", "0"],
  strict: [],
};

export function mssqlOptions(setting: Setting, folder: string): ConnectionOptions {
  const path = pathOf(setting);
  const { host, port, instance = path.instance } = serverOf(setting);
  const encrypt = choose("Encrypt", setting("encrypt") ?? "true", encryptions);
  const isTrusted = isOn(setting, "TrustServerCertificate") && encrypt !== "strict";
  // Node objects to an IP address as the name in a handshake. Where nothing is checked, any name will do.
  const standIn = isTrusted && isIP(host) ? "localhost" : undefined;
  const ca = readPem(folder, setting("servercertificate", "trustservercertificateca", "certificate"));
  return {
    server: host,
    authentication: authenticationOf(setting),
    options: {
      // As in Microsoft's clients, a port makes the instance name needless.
      ...(port === undefined && instance !== undefined ? { instanceName: instance } : { port: port ?? 1433 }),
      encrypt: encrypt === "strict" ? encrypt : encrypt === "true",
      trustServerCertificate: isTrusted,
      ...present({
        database: path.database,
        serverName: setting("hostnameincertificate") ?? standIn,
        cryptoCredentialsDetails: ca === undefined ? undefined : { ca },
        readOnlyIntent: setting("applicationintent")?.toLowerCase() === "readonly" || undefined,
        multiSubnetFailover: isOn(setting, "MultiSubnetFailover") || undefined,
      }),
    },
  };
}

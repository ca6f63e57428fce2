import { isIP } from "node:net";
import {
  addressOf,
  choose,
  present,
  readPem,
  settingsOf,
  simplify,
  splitString,
  unwrap,
  type Setting,
} from "./connection-string.js";

function isOn(setting: Setting, keyword: string, ...synonyms: string[]): boolean {
  const value = setting(simplify(keyword), ...synonyms) ?? "false";
  return choose(keyword, value, { true: ["yes", "1", "sspi"], false: ["no", "0"] }) === "true";
}

export type AuthenticationOptions =
  | { type: "default"; options: { userName: string; password: string } }
  | { type: "ntlm"; options: { userName: string; password: string; domain: string } }
  | { type: "azure-active-directory-default"; options: { clientId?: string } }
  | { type: "azure-active-directory-msi-vm"; options: { clientId?: string } }
  | { type: "azure-active-directory-access-token"; options: { token: string } }
  | {
      type: "azure-active-directory-password";
      options: { userName: string; password: string; clientId: string; tenantId: string };
    }
  | {
      type: "azure-active-directory-service-principal-secret";
      options: { clientId: string; clientSecret: string; tenantId: string };
    };

const methods = {
  "Sql Password": ["NotSpecified", "default"],
  NTLM: [],
  "Active Directory Default": ["DefaultAzureCredential"],
  "Active Directory Managed Identity": ["ActiveDirectoryMSI"],
  "Active Directory Password": [],
  "Active Directory Service Principal": [],
};

function needed(value: string | undefined, keyword: string): string {
  if (!value) throw new Error(`This kind of login needs ${keyword}.`);
  return value;
}

/** A user with a domain is a Windows login. The driver cannot borrow the login of the current user. */
function passwordLogin(
  setting: Setting,
  user: string,
  password: string,
  ntlm: boolean,
): AuthenticationOptions {
  const [, domain = setting("domain"), userName = ""] = /^(?:(.+)\\)?(.*)$/.exec(user) ?? [];
  if (!ntlm && domain === undefined) return { type: "default", options: { userName, password } };
  if (!domain || !userName || !password) {
    throw new Error("A Windows login needs User Id=DOMAIN\\name and Password: there is no single sign-on.");
  }
  return { type: "ntlm", options: { userName, password, domain } };
}

function authenticationOf(setting: Setting): AuthenticationOptions {
  const token = setting("accesstoken", "token");
  if (token !== undefined) return { type: "azure-active-directory-access-token", options: { token } };
  const user = setting("user", "userid", "uid", "username");
  const password = setting("password", "pwd", "clientsecret");
  const clientId = setting("clientid", "msiclientid", "applicationclientid");
  const tenantId = setting("tenantid");
  const stated = setting("authentication", "fedauth") ?? setting("authenticationscheme") ?? "default";
  const method = choose("Authentication", stated, methods);
  switch (method) {
    case "Active Directory Default":
      return { type: "azure-active-directory-default", options: present({ clientId: clientId ?? user }) };
    case "Active Directory Managed Identity":
      return { type: "azure-active-directory-msi-vm", options: present({ clientId: clientId ?? user }) };
    case "Active Directory Password":
      return {
        type: "azure-active-directory-password",
        options: {
          userName: needed(user, "User Id"),
          password: needed(password, "Password"),
          clientId: needed(clientId, "Client Id"),
          tenantId: tenantId ?? "organizations",
        },
      };
    case "Active Directory Service Principal":
      return {
        type: "azure-active-directory-service-principal-secret",
        options: {
          clientId: needed(clientId ?? user?.split("@")[0], "User Id"),
          clientSecret: needed(password, "Password"),
          tenantId: needed(tenantId ?? user?.split("@")[1], "Tenant Id"),
        },
      };
    default: {
      const isIntegrated = isOn(setting, "Integrated Security", "trustedconnection");
      return passwordLogin(setting, user ?? "", password ?? "", isIntegrated || method === "NTLM");
    }
  }
}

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

/**
 * tedious keeps a stated name after a redirect, where Azure's next server has a certificate for another domain.
 * So a name that the host matches anyway is left out, and each server is checked under its own.
 */
function nameInCertificate(setting: Setting, host: string): string | undefined {
  const name = setting("hostnameincertificate");
  const matching = [host, host.replace(/^[^.]+(?=\.)/, "*")].map((each) => each.toLowerCase());
  return name === undefined || matching.includes(name.toLowerCase()) ? undefined : name;
}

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
        serverName: nameInCertificate(setting, host) ?? standIn,
        cryptoCredentialsDetails: ca === undefined ? undefined : { ca },
        readOnlyIntent: setting("applicationintent")?.toLowerCase() === "readonly" || undefined,
        multiSubnetFailover: isOn(setting, "MultiSubnetFailover") || undefined,
      }),
    },
  };
}

/** Turns a URL, a JDBC URL or an ADO.NET string into options for the driver. It connects to nothing. */
export function connectionOptions(url: string | undefined): ConnectionOptions {
  return mssqlOptions(settingsOf(splitString(unwrap(url ?? ""))), process.cwd());
}

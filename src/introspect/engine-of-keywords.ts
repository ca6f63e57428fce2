import type { Engine } from "../catalog/catalog.js";
import { isLibpq } from "../connection/postgres.js";
import { simplify, splitKeywords, type Setting } from "../connection/connection-string.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { readSettings } from "./read-settings.js";

type Clue = readonly [Engine, (setting: Setting) => unknown];

const hostKeywords = ["host", "server", "datasource", "address", "addr", "networkaddress"];
const driverOf = (setting: Setting): string => setting("driver", "provider") ?? "";
const hostOf = (setting: Setting): string => setting(...hostKeywords) ?? "";

function isFile(setting: Setting): boolean {
  if (setting("filename") !== undefined) return true;
  const path = setting("datasource");
  const forServer = setting("user", "userid", "uid", "username", "database", "initialcatalog", "port");
  return (
    path !== undefined && (forServer ?? setting("integratedsecurity", "trustedconnection")) === undefined
  );
}

/** From the surest to the least sure: the driver, a keyword of one client alone, the port, and then custom. */
const clues: readonly Clue[] = [
  ["postgres", (setting) => /postgres/i.test(driverOf(setting))],
  ["mysql", (setting) => /mysql|mariadb/i.test(driverOf(setting))],
  ["mssql", (setting) => /sql server|sqlncli|sqloledb|msoledbsql/i.test(driverOf(setting))],
  [
    "mssql",
    (setting) => /^(tcp:|np:|lpc:|\(local|\.$)|,\s*\d+$|\.database\.windows\.net$/i.test(hostOf(setting)),
  ],
  ["mssql", (setting) => setting("trustedconnection", "multipleactiveresultsets", "authentication")],
  ["mssql", (setting) => setting("applicationintent", "multisubnetfailover", "hostnameincertificate")],
  ["sqlite", isFile],
  ["mssql", (setting) => hostOf(setting).includes("\\")],
  ["postgres", (setting) => setting("searchpath", "includeerrordetail", "rootcertificate")],
  ["mysql", (setting) => setting("allowuservariables", "allowpublickeyretrieval", "charset", "sslca")],
  ["mysql", (setting) => /^(none|disabled|preferred|required)$/.test(simplify(setting("sslmode") ?? ""))],
  ["postgres", (setting) => /^(disable|allow|prefer|require)$/.test(simplify(setting("sslmode") ?? ""))],
  ["postgres", (setting) => setting("port") === "5432" || hostOf(setting).endsWith(":5432")],
  ["mysql", (setting) => setting("port") === "3306" || hostOf(setting).endsWith(":3306")],
  ["mssql", (setting) => setting("port") === "1433"],
  ["postgres", (setting) => setting("host") && setting("username")],
  ["mssql", (setting) => !setting("port") && setting("initialcatalog", "integratedsecurity", "encrypt")],
  ["mssql", (setting) => !setting("port", "host") && setting("trustservercertificate")],
  ["mssql", (setting) => !setting("port") && setting("user", "userid", "uid")?.toLowerCase() === "sa"],
  // Only MySQL's clients have both Port and these.
  ["mysql", (setting) => setting("port") && setting("server") && setting("uid", "user")],
  ["mysql", (setting) => setting("server") && setting("uid") && setting("pwd")],
  ["mysql", (setting) => setting("user", "userid", "uid") === "root"],
];

const libpqStart = /^(host|hostaddr|port|dbname|user|password|service|ssl\w+|options|\w+_\w+)\s*=/;

/** The engine that a keyword string is for. It refuses to guess where clients of several would take it. */
export function engineOfKeywords(text: string): Engine {
  if (libpqStart.test(text) && isLibpq(text)) return "postgres";
  const { engine } = readSettings(text, splitKeywords, (setting) => ({
    engine: clues.find(([, fits]) => fits(setting))?.[0],
  }));
  if (engine !== undefined) return engine;
  throw new TablewrightError("The connection string is ambiguous: it does not tell which engine it is for.", {
    hint: 'State the engine before it, as in "mssql:Server=...", with mssql:, postgres:, mysql: or sqlite:.',
  });
}

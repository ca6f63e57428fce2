import { Request, TYPES, type Connection } from "tedious";
import { splitString } from "../../connection/connection-string.js";
import { mssqlOptions, type ConnectionOptions } from "../../connection/mssql.js";
import { addressLabel, openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Deadline } from "../deadline.js";
import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { networkRules, passwordHint } from "../network-rules.js";
import { readSettings, splitWithDriver } from "../read-settings.js";
import type { Session } from "../catalog-reader.js";
import { GuardedConnection } from "./guarded-connection.js";

interface MssqlString extends Pick<Endpoint, "schemas" | "warnings"> {
  readonly options: ConnectionOptions;
}

export function readString(source: string, cwd: string): MssqlString {
  return readSettings(
    source,
    (text) => splitString(text, splitWithDriver),
    (setting) => {
      const schema = setting("schema");
      return { options: mssqlOptions(setting, cwd), schemas: schema === undefined ? [] : [schema] };
    },
  );
}

const rules: readonly Rule[] = [
  [
    /Cannot open database/,
    "the database does not exist, or the login may not use it",
    "Check its name, and that the login has a user in it.",
  ],
  [/Cannot open server/, "the server's firewall is in the way", "Add a rule for this machine's address."],
  [/not currently available/, "the database is not available", "It may be waking up. Try again in a minute."],
  [/^EFEDAUTH |Security token/, "Entra ID gave no token", "Check the client and tenant, or run az login."],
  [/^ELOGIN .*Login failed/, "the user or the password is wrong", passwordHint],
  [
    /^EINSTLOOKUP /,
    "the named instance was not found",
    "Start SQL Server Browser and open UDP port 1434, or give the port as in Server=host,1433.",
  ],
  [/Server requires encryption/, "the login is not allowed without TLS", "Use Encrypt=true."],
  [
    /no encryption on offer/,
    "TLS was asked for, but the server does not offer it",
    "Give the server a certificate, or use Encrypt=false on a network that you trust.",
  ],
  ...networkRules({
    trust: "Name its CA with ServerCertificate=FILE, or add TrustServerCertificate=true to skip the check.",
    otherName: "Connect by the name in the certificate, or state that name with HostNameInCertificate.",
  }),
];

function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}

function query<Row>(connection: Connection, sql: string, parameters: readonly unknown[]): Promise<Row[]> {
  return new Promise((resolve, reject) => {
    const rows: Row[] = [];
    const request = new Request(sql, (error) => (error ? reject(error) : resolve(rows)));
    request.on("row", (columns: { metadata: { colName: string }; value: unknown }[]) => {
      rows.push(Object.fromEntries(columns.map(({ metadata, value }) => [metadata.colName, value])) as Row);
    });
    for (const [index, value] of parameters.entries()) {
      request.addParameter(`p${index + 1}`, typeof value === "number" ? TYPES.Int : TYPES.NVarChar, value);
    }
    if (parameters.length === 0) connection.execSqlBatch(request);
    else connection.execSql(request);
  });
}

async function open(options: ConnectionOptions, deadline: Deadline): Promise<Session> {
  const connection = new GuardedConnection(options, deadline);
  connection.on("error", (error) => deadline.end(error));
  // A missing database comes as two messages, of which the driver keeps only the second, "Login failed".
  const messages: string[] = [];
  connection.on("errorMessage", ({ message }) => messages.push(message));
  await new Promise<void>((resolve, reject) => {
    connection.connect((error) => {
      if (error && messages.length > 1) error.message = messages.join(" ");
      if (error) reject(error);
      else resolve();
    });
  });
  return {
    query: (sql, parameters = []) => query(connection, sql, parameters),
    close: async () => connection.close(),
  };
}

export const connect: Connect = async (source, connectOptions = {}) => {
  const { options, schemas, warnings } = readString(source, connectOptions.cwd ?? ".");
  const { port, instanceName } = options.options;
  const address =
    port === undefined ? `${options.server}\\${instanceName}` : addressLabel(options.server, port);
  const endpoint: Endpoint = {
    label: `SQL Server at ${address}`,
    schemas,
    warnings,
    explain: explainFailure,
    open: (deadline) => open(options, deadline),
  };
  return openConnection(source, endpoint, connectOptions);
};

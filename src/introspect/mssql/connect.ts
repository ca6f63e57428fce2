import { Request, TYPES, type Connection } from "tedious";
import type { ConnectionOptions } from "../../connection/mssql.js";
import { addressLabel } from "../address-label.js";
import type { Deadline } from "../deadline.js";
import { openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Session } from "../session.js";
import { explainFailure } from "./explain-failure.js";
import { GuardedConnection } from "./guarded-connection.js";
import { readString } from "./read-string.js";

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

import { Connection, Request, TYPES } from "tedious";
import type { Session } from "../session.js";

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

export async function connect(source: string): Promise<Session> {
  const url = new URL(source);
  const connection = new Connection({
    server: url.hostname,
    authentication: {
      type: "default",
      options: { userName: decodeURIComponent(url.username), password: decodeURIComponent(url.password) },
    },
    options: {
      port: Number(url.port || 1433),
      database: decodeURIComponent(url.pathname.slice(1)),
      encrypt: url.searchParams.get("encrypt") !== "false",
      trustServerCertificate: url.searchParams.get("trustServerCertificate") === "true",
    },
  });
  // A broken connection also fails the query that is waiting, which is where it is reported.
  connection.on("error", () => {});
  await new Promise<void>((resolve, reject) => {
    connection.connect((error) => (error ? reject(error) : resolve()));
  });
  return {
    query: (sql, parameters = []) => query(connection, sql, parameters),
    close: async () => connection.close(),
  };
}

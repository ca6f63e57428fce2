import { connect as connectSocket } from "node:net";
import mysql from "mysql2/promise";
import { mysqlSsl, type ConnectionOptions } from "../../connection/mysql.js";
import { codeOf } from "../../diagnostics/message-of.js";
import { addressLabel } from "../address-label.js";
import type { Deadline } from "../deadline.js";
import { negotiateTls } from "../negotiate-tls.js";
import { openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Session } from "../session.js";
import { explainFailure } from "./explain-failure.js";
import { readString } from "./read-string.js";

async function open(options: ConnectionOptions, deadline: Deadline): Promise<Session> {
  const { host, port, socketPath: path } = options;
  const socket = options.stream?.() ?? connectSocket(path ? { path } : { host, port, noDelay: true });
  const connection = await mysql.createConnection({
    ...options,
    stream: deadline.own(socket),
    connectTimeout: 0,
  });
  connection.on("error", (error: unknown) => deadline.end(error));
  return {
    query: async <Row>(sql: string, parameters: readonly unknown[] = []) =>
      (await connection.query(sql, [...parameters]))[0] as Row[],
    close: () => connection.end(),
  };
}

export const connect: Connect = async (source, connectOptions = {}) => {
  const { options, tls, warnings } = readString(source, connectOptions.cwd ?? ".");
  const endpoint: Endpoint = {
    label: `MySQL at ${options.socketPath ?? addressLabel(options.host, options.port)}`,
    warnings,
    explain: explainFailure,
    open: (deadline, warn) =>
      negotiateTls({
        tls,
        host: options.socketPath ?? options.host,
        open: (encrypted) => open({ ...options, ssl: encrypted ? mysqlSsl(tls) : undefined }, deadline),
        wantsOtherWay: (error) => /^HANDSHAKE_(NO_SSL_SUPPORT|SSL_ERROR)$/.test(codeOf(error) ?? ""),
        warn,
      }),
  };
  return openConnection(source, endpoint, connectOptions);
};

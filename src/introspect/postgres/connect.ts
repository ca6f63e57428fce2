import { Socket } from "node:net";
import pg from "pg";
import { postgresSsl } from "../../connection/postgres.js";
import { codeOf, messageOf } from "../../diagnostics/message-of.js";
import { addressLabel } from "../address-label.js";
import type { Deadline } from "../deadline.js";
import { negotiateTls } from "../negotiate-tls.js";
import { openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Session } from "../session.js";
import { explainFailure } from "./explain-failure.js";
import { readString } from "./read-string.js";

async function open(config: pg.ClientConfig, deadline: Deadline): Promise<Session> {
  const client = new pg.Client({
    ...config,
    fallback_application_name: "tablewright",
    stream: () => deadline.own(new Socket()),
  });
  await client.connect();
  client.on("error", (error) => deadline.end(error));
  return {
    query: async <Row>(sql: string, parameters: readonly unknown[] = []) =>
      (await client.query(sql, [...parameters])).rows as Row[],
    close: () => client.end(),
  };
}

/** A `hostssl` or `hostnossl` line of pg_hba.conf turns the other kind of connection down with 28000. */
function wantsOtherWay(error: unknown): boolean {
  const message = messageOf(error);
  if (codeOf(error) === "28000") return message.includes("pg_hba");
  return /does not support SSL|SSL routines|before secure TLS/.test(message);
}

export const connect: Connect = async (source, connectOptions = {}) => {
  const { options, tls, schemas, warnings } = readString(source, connectOptions.cwd ?? ".");
  const endpoint: Endpoint = {
    label: `PostgreSQL at ${addressLabel(options.host, options.port)}`,
    schemas,
    warnings,
    explain: explainFailure,
    open: (deadline, warn) =>
      negotiateTls({
        tls,
        host: options.host,
        open: (encrypted) =>
          open({ ...options, ssl: encrypted && !options.host.startsWith("/") && postgresSsl(tls) }, deadline),
        wantsOtherWay,
        warn,
      }),
  };
  return openConnection(source, endpoint, connectOptions);
};

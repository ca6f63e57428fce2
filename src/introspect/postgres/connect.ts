import pg from "pg";
import { Socket } from "node:net";
import { parse as parseUrl } from "pg-connection-string";
import { splitQuery, splitString, type Pair } from "../../connection/connection-string.js";
import {
  isLibpq,
  postgresOptions,
  postgresSsl,
  postgresTls,
  searchPath,
  splitPostgres,
  type ConnectionOptions,
} from "../../connection/postgres.js";
import type { Tls } from "../../connection/tls.js";
import { codeOf, messageOf } from "../../diagnostics/message-of.js";
import { addressLabel, openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Deadline } from "../deadline.js";
import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { negotiateTls } from "../negotiate-tls.js";
import { networkRules, passwordHint } from "../network-rules.js";
import { readSettings, splitWithDriver } from "../read-settings.js";
import type { Session } from "../catalog-reader.js";

/** The URLs that node-postgres reads as libpq does. It never gets the query, whose sslmode it reads otherwise. */
const plainUrl =
  /^(postgres(?:ql)?:\/\/(?:[\w.-]+(?::(?:[\w.~-]|%[2-7][\da-f])*)?@)?[\w.-]+(?::\d{1,4})?\/[\w-]+)(?:\?([^@]*))?$/i;

function split(text: string): Pair[] {
  const [, url, query = ""] = plainUrl.exec(text) ?? [];
  if (url === undefined) {
    return splitString(text, (keywords) => (isLibpq(keywords) ? splitPostgres : splitWithDriver)(keywords));
  }
  const { user, password, host, port, database } = parseUrl(url);
  const parts = { user, password, host, port, path: database };
  return [
    ...Object.entries(parts).map(([keyword, value]): Pair => [keyword, value ?? ""]),
    ...splitQuery(query),
  ];
}

function schemasIn(path: string): string[] {
  const names = path.match(/"(?:[^"]|"")*"|[^,\s]+/g) ?? [];
  return names
    .map((name) => (name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase()))
    .filter((name) => name !== "$user");
}

interface PostgresString extends Pick<Endpoint, "schemas" | "warnings"> {
  readonly options: ConnectionOptions;
  readonly tls: Tls;
}

export function readString(source: string, cwd: string): PostgresString {
  return readSettings(source, split, (setting) => ({
    options: postgresOptions(setting, cwd),
    tls: postgresTls(setting, cwd),
    schemas: schemasIn(searchPath(setting) ?? ""),
  }));
}

// https://www.postgresql.org/docs/current/errcodes-appendix.html
const rules: readonly Rule[] = [
  [/^28P01 /, "the user or the password is wrong", passwordHint],
  [/password must be a/, "the server wants a password", "Put it in the connection string or in PGPASSWORD."],
  [
    /^28000 .*(no encryption|SSL off)/,
    "the login is not allowed without TLS",
    "Add sslmode=require, or check pg_hba.conf.",
  ],
  [/^28000 /, "the login was refused", "Check the user, and that pg_hba.conf lets it in from this machine."],
  [/^3D000 /, "the database does not exist", "Check its name. Without one, it is the name of the user."],
  [/^42501 /, "the login lacks a permission", "Grant it CONNECT on the database and USAGE on the schemas."],
  [/^53300 /, "the server has too many connections", "Close some, or try again later."],
  [/^57P0[123] /, "the server is not available or ended the session", "Try again once it is up."],
  [/^57014 /, "the server cancelled a query", "Raise statement_timeout for this login."],
  [/startup parameter/, "a pooler refuses the settings", "Connect directly, or use --schema for the schema."],
  [
    /does not support SSL/,
    "TLS was asked for, but the server does not offer it",
    "Turn on ssl on the server, or use sslmode=disable on a network that you trust.",
  ],
  [/error establishing an SSL/, "the answer is not PostgreSQL's", "Check the port and the engine."],
  ...networkRules({
    trust: "Name its CA with sslrootcert=FILE, or use sslmode=require to encrypt without checking.",
    otherName: "Connect by the name in the certificate, or use sslmode=verify-ca with sslrootcert=FILE.",
  }),
];

export function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}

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

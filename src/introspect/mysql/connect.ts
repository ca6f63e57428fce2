import mysql from "mysql2/promise";
import { connect as connectSocket } from "node:net";
import { splitString } from "../../connection/connection-string.js";
import { mysqlOptions, mysqlSsl, type ConnectionOptions } from "../../connection/mysql.js";
import { readTls, type Tls } from "../../connection/tls.js";
import { codeOf } from "../../diagnostics/message-of.js";
import { addressLabel, openConnection, type Connect, type Endpoint } from "../open-connection.js";
import type { Deadline } from "../deadline.js";
import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { negotiateTls } from "../negotiate-tls.js";
import { networkRules, passwordHint } from "../network-rules.js";
import { readSettings, splitWithDriver } from "../read-settings.js";
import type { Session } from "../catalog-reader.js";

interface MysqlString extends Pick<Endpoint, "warnings"> {
  readonly options: ConnectionOptions;
  readonly tls: Tls;
}

export function readString(source: string, cwd: string): MysqlString {
  return readSettings(
    source,
    (text) => splitString(text, splitWithDriver),
    (setting) => ({ options: mysqlOptions(setting, cwd), tls: readTls(setting, cwd) }),
  );
}

const rules: readonly Rule[] = [
  [
    /^ER_ACCESS_DENIED(_NO_PASSWORD)?_ERROR /,
    "the user or the password is wrong",
    `${passwordHint} An account that requires TLS is refused in the same way without it.`,
  ],
  [/^ER_BAD_DB_ERROR /, "the database does not exist", "Check its name, whose case may matter."],
  [
    /^ER_DBACCESS_DENIED_ERROR /,
    "the database does not exist, or the login may not use it",
    "Check its name, and grant the login SELECT on it.",
  ],
  [
    /^ER_HOST_(NOT_PRIVILEGED|IS_BLOCKED) /,
    "this machine is not let in",
    "Ask for an account for this host.",
  ],
  [
    /^ER_(CON_COUNT_ERROR|TOO_MANY_USER_CONNECTIONS) /,
    "the server has too many connections",
    "Try again later.",
  ],
  [/^ER_SERVER_SHUTDOWN |Connection was killed/, "the server ended the session", "Try again once it is up."],
  [/insecure transport/, "the login is not allowed without TLS", "Add ssl-mode=REQUIRED."],
  [
    /^PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED /,
    "without TLS, this login needs the server's public key",
    "Use ssl-mode=REQUIRED, or serverRSAPublicKeyFile=FILE, or allowPublicKeyRetrieval=true on a network that you trust.",
  ],
  [
    /^(AUTH_SWITCH_PLUGIN_ERROR|ER_NOT_SUPPORTED_AUTH_MODE) /,
    "the driver lacks the account's authentication plugin",
    "Use an account with caching_sha2_password or mysql_native_password.",
  ],
  [
    /^HANDSHAKE_NO_SSL_SUPPORT /,
    "TLS was asked for, but the server does not offer it",
    "Give the server a certificate, or use ssl-mode=DISABLED on a network that you trust.",
  ],
  ...networkRules({
    trust: "Name its CA with ssl-ca=FILE, or use ssl-mode=REQUIRED to encrypt without checking.",
    otherName: "Connect by the name in the certificate, or use ssl-mode=VERIFY_CA with ssl-ca=FILE.",
  }),
];

function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}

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
        wantsOtherWay: (error) =>
          /^(HANDSHAKE_(NO_SSL_SUPPORT|SSL_ERROR)|PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED)$/.test(
            codeOf(error) ?? "",
          ),
        warn,
      }),
  };
  return openConnection(source, endpoint, connectOptions);
};

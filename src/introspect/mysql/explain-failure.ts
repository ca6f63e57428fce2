import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { networkRules, passwordHint } from "../network-rules.js";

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

export function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}

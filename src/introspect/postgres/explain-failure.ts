import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { networkRules, passwordHint } from "../network-rules.js";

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

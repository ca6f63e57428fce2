import { explainBy, type Explanation, type Rule } from "../explanation.js";
import { networkRules, passwordHint } from "../network-rules.js";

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

export function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}

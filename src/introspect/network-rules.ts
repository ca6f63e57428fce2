import type { Rule } from "./explanation.js";

export const passwordHint =
  "Check the user and the password. In a URL, write % as %25; among keywords, put the password in quotes.";

/** How an engine's connection strings name a CA, and how they do without one of the checks. */
interface TlsAdvice {
  readonly trust: string;
  readonly otherName: string;
}

/** The failures that all servers share. */
export function networkRules({ trust, otherName }: TlsAdvice): Rule[] {
  const checkAddress = "Check that the server is running, and that the host and the port are right.";
  return [
    [/^ECONNREFUSED /, "the connection was refused", checkAddress],
    [/^(ENOTFOUND|EAI_\w+) /, "the host was not found", "Check the host name, and your VPN or DNS."],
    [/^(EHOSTUNREACH|ENETUNREACH|EADDRNOTAVAIL) /, "the host is unreachable", "Check your network or VPN."],
    [/^ENOENT connect/, "the socket does not exist", "Check the path, and that the server is running."],
    [/^EACCES connect/, "you may not open the socket", "Check its permissions, or connect over TCP."],
    [/^(ETIMEDOUT|ETIMEOUT) /, "the connection timed out", `${checkAddress} A firewall may be in the way.`],
    [/does not match certificate/, "the server's certificate is for another host", otherName],
    [
      /certificate (has expired|is not yet valid)/,
      "the server's certificate is out of date",
      "Have it renewed.",
    ],
    [
      /alert.*(certificate|unknown ca)/,
      "the server refused your certificate",
      "Check the client certificate.",
    ],
    [
      /self.signed|unable to (verify|get)|certificate signature/,
      "the server's certificate is not trusted",
      trust,
    ],
    [
      /^ERR_OSSL|bad decrypt/,
      "the client key cannot be used",
      "Check that it fits the certificate, and its password.",
    ],
    [
      /^(ERR_SSL|EPROTO)|SSL routines/,
      "the TLS handshake failed",
      "Check that the server offers TLS 1.2 or later.",
    ],
    [
      /^(ECONNRESET|EPIPE|PROTOCOL_CONNECTION_LOST|ECLOSE) |Connection (terminated|lost)|closed state|not queryable/,
      "the connection was closed by the other side",
      "Try again. If it keeps happening, check the port, the server's log and any proxy in between.",
    ],
  ];
}

import { percentDecode, unwrap } from "../connection/connection-string.js";

const secretKeyword = /(?:password|passwd|pwd|psw|secret|token)\s*=\s*/gi;
const quotedValue = /^(?:"(?:[^"]|"")*"|'(?:\\.|[^'\\]|'')*'|\{(?:[^}]|\}\})*\})/;
const commonKeywords =
  "host|server|data|port|dbname|initial|user|uid|ssl|encrypt|trust|auth|schema|search|connect|pool|multi|app";
const nextKeyword = new RegExp(`[;&\\s]\\s*(?:${commonKeywords})[\\w -]*=`, "i");

/** What stands between `user:` and the last `@`, or the end of a URL whose host was left out. */
const inLogin = /^(?:\S*?\/\/)?[^:=]*:(?!\/\/|\d+[/;][^@]*=)([^]*)@|\/\/[^:/[]*:(?!\d+(?:[/;?,]|$))([^@]+)$/;

/** All that may have been meant as a password, however the string would be split. */
function possiblePasswords(text: string): string[] {
  const [, login = "", loginWithoutHost = ""] = inLogin.exec(text) ?? [];
  const values = [...text.matchAll(secretKeyword)].flatMap((match) => {
    const rest = text.slice(match.index + match[0].length);
    const quoted = quotedValue.exec(rest)?.[0].slice(1, -1);
    if (quoted !== undefined) return [quoted, quoted.replace(/\\(.)|(["'}])\2/g, "$1$2")];
    const [bare = ""] = rest.split(nextKeyword);
    return [bare, ...[/;/, /&/, /\s/].map((end) => bare.split(end)[0] ?? "")];
  });
  return [login, loginWithoutHost, ...values];
}

function spellingsOf(secret: string): string[] {
  const decoded = percentDecode(secret);
  const encoded = new URLSearchParams([["", decoded]]).toString().slice(1).replaceAll("+", "%20");
  return [secret, decoded, encoded, JSON.stringify(decoded).slice(1, -1)];
}

/** A short secret is hidden only as a whole word, or else `a` would leave no message readable. */
function patternOf(secret: string): string {
  const escaped = secret.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return secret.length < 6 ? `(?<![A-Za-z0-9])${escaped}(?![A-Za-z0-9])` : escaped;
}

/** Hides the passwords of the connection string and of the environment, wherever they stand in the text. */
export function redact(text: string, source: string): string {
  const inSource = possiblePasswords(unwrap(source)).flatMap(spellingsOf);
  // A string that was split in the wrong place makes a piece of its password a host or a database.
  const pieces = inSource
    .flatMap((secret) => secret.split(/[@/?&;:#=\s]/))
    .filter(({ length }) => length > 3);
  const secrets = [...inSource, ...pieces, process.env.PGPASSWORD ?? "", process.env.MYSQL_PWD ?? ""]
    .filter((secret) => secret.trim() !== "")
    .sort((a, b) => b.length - a.length);
  if (secrets.length === 0) return text;
  return text.replace(new RegExp([...new Set(secrets)].map(patternOf).join("|"), "g"), "***");
}

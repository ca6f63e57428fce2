import { readFileSync } from "node:fs";
import { resolve } from "node:path";

export type Pair = readonly [keyword: string, value: string];

/** The last value given for any of these synonyms, which are spelled as `simplify` leaves them. */
export type Setting = (...keywords: string[]) => string | undefined;

/** Makes `SSL Mode`, `ssl-mode` and `sslmode` one word. */
export function simplify(word: string): string {
  return word.toLowerCase().replace(/[^a-z0-9]/g, "");
}

export function settingsOf(pairs: readonly Pair[]): Setting {
  return (...keywords) =>
    pairs.filter(([keyword, value]) => value !== "" && keywords.includes(simplify(keyword))).pop()?.[1];
}

export function isOn(value: string | undefined): boolean {
  return /^(true|yes|1)$/i.test(value ?? "");
}

/** The choice that the value names, by its own name or one of its synonyms. */
export function choose<Choice extends string>(
  keyword: string,
  value: string,
  synonyms: Record<Choice, readonly string[]>,
): Choice {
  const choices = Object.keys(synonyms) as Choice[];
  const choice = choices.find((name) => [name, ...synonyms[name]].map(simplify).includes(simplify(value)));
  // No message repeats a value, which may be a stray piece of the password.
  if (choice === undefined) throw new Error(`${keyword} must be one of ${choices.join(", ")}.`);
  return choice;
}

/** Leaves out what is undefined, so that the driver's own defaults apply. */
export function present<T extends object>(values: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as { [K in keyof T]?: Exclude<T[K], undefined> };
}

export function readPem(folder: string, path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  const text = readFileSync(resolve(folder, path), "utf8");
  if (!text.includes("-----BEGIN ")) throw new Error("A certificate or key file is not in PEM format.");
  return text;
}

/** Takes `db`, `db:5432`, `::1` or `[::1]:5432` apart. A port beside the host beats `otherPort`. */
export function addressOf(text: string, otherPort: string | undefined): { host: string; port?: number } {
  const isWhole = /^\/|^[\da-f]*:[\da-f]*:[\da-f:.]*(%\w+)?$/i.test(text);
  const [, host = text, port = otherPort] = isWhole ? [] : (/^(\[.*\]|[^:]*)(?::(.+)?)?$/.exec(text) ?? []);
  const address = { host: host.replace(/^\[(.*)\]$/, "$1") || "localhost" };
  if (port === undefined) return address;
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65535) {
    throw new Error("The port must be a number from 1 to 65535.");
  }
  return { ...address, port: Number(port) };
}

/** Text that is not valid percent-encoding, such as `100%`, is taken as it stands. */
export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Drops what a paste brings along (spaces, quotes, `DATABASE_URL=`, `psql`) and the `jdbc:` before a URL. */
export function unwrap(text: string): string {
  return text
    .trim()
    .replace(/^(export\s+)?DATABASE_URL\s*=\s*|^psql\s+/, "")
    .replace(/^(["'`])([^]*)\1$|^[“‘]([^]*)[”’]$/, "$2$3")
    .trim()
    .replace(/^jdbc:(jtds:)?/i, "");
}

/** Splits `Server=db;Password="a;b"`. A value may stand in "", '' or {}, with the closing mark doubled inside. */
export function splitKeywords(text: string): Pair[] {
  const pair =
    /^([^=;]+)=\s*(?:("(?:[^"]|"")*"|'(?:[^']|'')*'|\{(?:[^}]|\}\})*\})\s*|(?!["'\s])([^;]*))(?:;|$)/;
  const pairs: Pair[] = [];
  let rest = text;
  while ((rest = rest.replace(/^[;\s]+/, "")) !== "") {
    const [whole, keyword = "", quoted, bare = ""] = pair.exec(rest) ?? [];
    if (whole === undefined) throw new Error("Expected keyword=value. Quote a value that has a semicolon.");
    const mark = quoted?.slice(-1) ?? "";
    const unquoted = quoted?.slice(1, -1).split(mark.repeat(2)).join(mark);
    pairs.push([keyword.trim(), unquoted ?? bare.trim()]);
    rest = rest.slice(whole.length);
  }
  return pairs;
}

/** Splits `a=1&b=2`. A `+` is a space only in `options`: elsewhere it may belong to a password or a path. */
export function splitQuery(query: string): Pair[] {
  return query
    .split("&")
    .filter((part) => part !== "")
    .map((part) => {
      const [keyword = "", ...rest] = part.split("=");
      const value = rest.length === 0 ? "true" : rest.join("=");
      return [
        percentDecode(keyword),
        percentDecode(keyword === "options" ? value.replace(/\+/g, " ") : value),
      ];
    });
}

/** The start of a setting whose value may have an `@` of its own. */
const settingWithAt = /[?&;]\s*(user|uid|pass|pwd|ssl|host|socket|unix|options|app|client|access)[\w -]*=/i;

/**
 * Splits `user:password@host:port/path`, followed by `?a=1&b=2` or `;a=1;b=2`.
 * Unlike `URL`, it takes a password that was not percent-encoded: the login ends at the last `@`.
 */
function splitUrl(afterScheme: string): Pair[] {
  const at = (afterScheme.split(settingWithAt)[0] ?? "").lastIndexOf("@");
  const login = afterScheme.slice(0, Math.max(at, 0));
  const [user = "", ...password] = login.split(":");
  const [, address = "", path = "", mark, rest = ""] =
    /^([^/?;]*)\/?([^?;]*)([?;]?)([^]*)$/.exec(afterScheme.slice(at + 1)) ?? [];
  if (/[@&=]/.test(address) || (login.includes("/") && path === "" && !address.includes(":"))) {
    throw new Error(
      "It is unclear where the password ends. Percent-encode it, and write any other @ as %40.",
    );
  }
  return [
    ["user", percentDecode(user)],
    ["password", percentDecode(password.join(":"))],
    ["host", percentDecode(address.replace(/^([^,]*):\d+$/, "$1"))],
    ["port", /^[^,]*:(\d+)$/.exec(address)?.[1] ?? ""],
    ["path", percentDecode(path)],
    ...(mark === ";" ? splitKeywords(rest) : splitQuery(rest)),
  ];
}

/** Splits a URL, or keywords, which may follow the name of the engine as in `mysql:Server=db`. */
export function splitString(text: string, keywords: (text: string) => Pair[] = splitKeywords): Pair[] {
  const rest = text.replace(/^[\w+]+:\s*/, "");
  return rest.startsWith("//") ? splitUrl(rest.slice(2)) : keywords(rest);
}

import { percentDecode } from "./percent-decode.js";
import type { Pair } from "./settings.js";
import { splitKeywords } from "./split-keywords.js";
import { splitQuery } from "./split-query.js";

/** The start of a setting whose value may have an `@` of its own. */
const settingWithAt = /[?&;]\s*(user|uid|pass|pwd|ssl|host|socket|unix|options|app|client|access)[\w -]*=/i;

/**
 * Splits `user:password@host:port/path`, followed by `?a=1&b=2` or `;a=1;b=2`.
 * Unlike `URL`, it takes a password that was not percent-encoded: the login ends at the last `@`.
 */
export function splitUrl(afterScheme: string): Pair[] {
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

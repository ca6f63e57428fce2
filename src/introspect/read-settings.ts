import { parse as parseKeywords } from "@tediousjs/connection-string";
import {
  settingsOf,
  simplify,
  splitKeywords,
  unwrap,
  type Pair,
  type Setting,
} from "../connection/connection-string.js";
import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import { redact } from "./redact.js";

/**
 * Splits ADO.NET keywords with the parser of the SQL Server driver. That parser reads `a;b=c` as one keyword,
 * refuses the password `{a}b`, and loses the order of repeats, so those strings go to our own.
 */
export function splitWithDriver(text: string): Pair[] {
  try {
    const pairs = [...parseKeywords(text)].filter(([keyword]) => keyword !== "");
    const isSound = pairs.every(([keyword]) => !/[;=]/.test(keyword));
    const equalsInValues = pairs.flatMap(([, value]) => value.match(/=/g) ?? []).length;
    if (isSound && pairs.length + equalsInValues === text.split("=").length - 1) return pairs;
  } catch {
    // Our own splitter either reads it or says what is wrong with it.
  }
  return splitKeywords(text);
}

/** Keywords that tune a pool or a client, and change neither where nor how safely we connect. */
const harmless = new RegExp(
  [
    "pool|timeout|keepalive|retry|reconnect|lifetime|cache|charset|characterset|encoding|timezone|unicode",
    "^(app|applicationname|fallbackapplicationname|workstationid|wsid|driver|provider|version|mode|foreignkeys)$",
    "^(multipleactiveresultsets|persistsecurityinfo|includeerrordetail|enlist|packetsize|connectionlimit)$",
    "^(pgbouncer|uselibpqcompat|allowuservariables|multiplestatements|parsetime)$",
  ].join("|"),
);

function ignored(pairs: readonly Pair[], used: ReadonlySet<string>): Warning[] {
  const warnings: Warning[] = [];
  let followsPassword = false;
  for (const [keyword, value] of pairs) {
    const word = simplify(keyword);
    if (used.has(word) || harmless.test(word)) {
      followsPassword = /password|pwd|psw|secret|token/.test(word);
    } else if (value !== "" || followsPassword) {
      // What follows a password may be the rest of it, and is not repeated.
      const name = followsPassword ? "A keyword after the password" : `The keyword "${keyword}"`;
      warnings.push(settingIgnored(`${name} is unknown or has no effect here, and was ignored.`));
    }
  }
  return warnings;
}

function settingIgnored(message: string): Warning {
  return warning("connection-setting-ignored", "connection string", message);
}

/** Interprets a string with the code that generated data sources share, and notes what that left unread. */
export function readSettings<T>(
  source: string,
  split: (text: string) => readonly Pair[],
  interpret: (setting: Setting) => T,
): T & { readonly warnings: readonly Warning[] } {
  try {
    const pairs = split(unwrap(source));
    const setting = settingsOf(pairs);
    const used = new Set<string>();
    const result = interpret((...keywords) => {
      for (const keyword of keywords) used.add(keyword);
      return setting(...keywords);
    });
    const warnings = ignored(pairs, used);
    if (/^[^,]+,\D/.test(setting("host", "server") ?? "")) {
      warnings.push(settingIgnored("Only the first of the hosts is used."));
    }
    return { ...result, warnings };
  } catch (error) {
    if (codeOf(error) !== undefined) {
      throw new TablewrightError(
        `Cannot read a certificate or key file: ${redact(messageOf(error), source)}`,
        {
          hint: "Check its path in the connection string. A relative path starts at the current folder.",
        },
      );
    }
    throw new TablewrightError(`The connection string cannot be used. ${messageOf(error)}`, {
      hint: "Percent-encode special characters in a URL, and quote them among keywords. See docs/connections.md.",
    });
  }
}

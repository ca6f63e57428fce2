import type { Pair } from "../settings.js";
import { splitKeywords } from "../split-keywords.js";
import { splitString } from "../split-string.js";

/** Whether spaces part the keywords, as in libpq's `host=db dbname=shop`, rather than semicolons. */
export function isLibpq(text: string): boolean {
  return /^[a-z_]+\s*=\s*('(\\.|[^'\\])*'|[^\s;]*)(\s+[a-z_]+\s*=|$)/.test(text);
}

function splitLibpq(text: string): Pair[] {
  const pair = /^(\w+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|(?!['\s])((?:\\.|[^\s\\])*))(?:\s+|$)/;
  const pairs: Pair[] = [];
  for (let rest = text; rest !== "";) {
    const [whole, keyword = "", quoted, bare = ""] = pair.exec(rest) ?? [];
    if (whole === undefined) throw new Error("Expected keyword=value. Put a value that has a space in ''.");
    pairs.push([keyword, (quoted ?? bare).replace(/\\(.)/g, "$1")]);
    rest = rest.slice(whole.length);
  }
  return pairs;
}

export function splitPostgres(text: string): Pair[] {
  return splitString(text, (keywords) => (isLibpq(keywords) ? splitLibpq : splitKeywords)(keywords));
}

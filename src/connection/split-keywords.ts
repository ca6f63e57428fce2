import type { Pair } from "./settings.js";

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

import { percentDecode } from "./percent-decode.js";
import type { Pair } from "./settings.js";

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

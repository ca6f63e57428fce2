import type { Pair } from "./settings.js";
import { splitKeywords } from "./split-keywords.js";
import { splitUrl } from "./split-url.js";

/** Splits a URL, or keywords, which may follow the name of the engine as in `mysql:Server=db`. */
export function splitString(text: string, keywords: (text: string) => Pair[] = splitKeywords): Pair[] {
  const rest = text.replace(/^[\w+]+:\s*/, "");
  return rest.startsWith("//") ? splitUrl(rest.slice(2)) : keywords(rest);
}

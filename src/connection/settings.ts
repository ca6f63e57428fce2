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

// One word: an acronym (`XML` in `XMLParser`, `URLs`), a word with at most one capital, a run of a script
// that has no case, or a number. Digits and combining marks stay with the letters before them.
const word =
  /\p{Lu}{2,}s(?!\p{Ll})\p{N}*|(?:\p{Lu}\p{M}*)+(?![\p{Ll}\p{M}])\p{N}*|[\p{Lu}\p{Lt}]?\p{M}*\p{Ll}[\p{Ll}\p{M}\p{N}]*|[\p{Lo}\p{Lm}\p{Lt}][\p{Lo}\p{Lm}\p{M}\p{N}]*|\p{N}[\p{Ll}\p{N}]*/gu;

/** The words of a name in any case: `XMLHttp_request2` gives `XML`, `Http` and `request2`. */
export function splitWords(text: string): string[] {
  return text.match(word) ?? [];
}

function capitalize(text: string): string {
  const [first = ""] = text;
  return first.toUpperCase() + text.slice(first.length).toLowerCase();
}

/** Joins words by their capitals. An underscore parts two numbers, so that `v1_2` does not become `v12`. */
function joinCapitalized(first: string, rest: readonly string[]): string {
  let joined = first;
  for (const next of rest) joined += /^\d/.test(next) && /\d$/.test(joined) ? `_${next}` : capitalize(next);
  return joined;
}

export function pascalCase(text: string): string {
  const [first = "", ...rest] = splitWords(text);
  return joinCapitalized(capitalize(first), rest);
}

export function camelCase(text: string): string {
  const [first = "", ...rest] = splitWords(text);
  return joinCapitalized(first.toLowerCase(), rest);
}

export function snakeCase(text: string): string {
  return splitWords(text).join("_").toLowerCase();
}

export function kebabCase(text: string): string {
  return splitWords(text).join("-").toLowerCase();
}

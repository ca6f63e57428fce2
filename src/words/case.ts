// One word: an acronym (`XML` in `XMLParser`, `URLs`), a word with at most one capital, a run of a script
// that has no case, or a number. Digits and combining marks stay with the letters before them.
const word =
  /\p{Lu}{2,}s(?!\p{Ll})\p{N}*|(?:\p{Lu}\p{M}*)+(?![\p{Ll}\p{M}])\p{N}*|[\p{Lu}\p{Lt}]?\p{M}*\p{Ll}[\p{Ll}\p{M}\p{N}]*|[\p{Lo}\p{Lm}\p{Lt}][\p{Lo}\p{Lm}\p{M}\p{N}]*|\p{N}[\p{Ll}\p{N}]*/gu;

// The same for ASCII. Most names need no more, and it is several times faster.
const asciiWord = /[A-Z]{2,}s(?![a-z])\d*|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z][a-z\d]*|\d[a-z\d]*/g;

/** The words of a name in any case: `XMLHttp_request2` gives `XML`, `Http` and `request2`. */
export function splitWords(text: string): string[] {
  return text.match(/^[ -~]*$/.test(text) ? asciiWord : word) ?? [];
}

function capitalize(text: string): string {
  const length = (text.codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
  return text.slice(0, length).toUpperCase() + text.slice(length).toLowerCase();
}

/** Joins words by their capitals. An underscore parts two numbers, so that `v1_2` does not become `v12`. */
function joinCapitalized(text: string, first: (word: string) => string): string {
  return splitWords(text).reduce((joined, next) => {
    if (joined === "") return first(next);
    return /^\d/.test(next) && /\d$/.test(joined) ? `${joined}_${next}` : joined + capitalize(next);
  }, "");
}

export function pascalCase(text: string): string {
  return joinCapitalized(text, capitalize);
}

export function camelCase(text: string): string {
  return joinCapitalized(text, (first) => first.toLowerCase());
}

export function snakeCase(text: string): string {
  return splitWords(text).join("_").toLowerCase();
}

export function kebabCase(text: string): string {
  return splitWords(text).join("-").toLowerCase();
}

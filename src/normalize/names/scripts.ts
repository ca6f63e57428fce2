import { splitWords } from "../../words/case.js";

// Camel case is made for Latin, Greek and Cyrillic. These are the amendments that other scripts need.

/** Georgian has capitals, but begins no word with one. */
const caseless = /^[\p{Lo}\p{Script=Georgian}]/u;
const writtenWithoutSpaces =
  /^[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u;

function needsSeparator(word: string): boolean {
  return caseless.test(word) && !writtenWithoutSpaces.test(word);
}

/** Applies a case that joins words by their capitals, and keeps `_` where no capital can: `الاسم_الكامل`. */
export function joinWords(text: string, convert: (text: string) => string): string {
  const runs: string[][] = [];
  let previous = "";
  for (const word of splitWords(text)) {
    if (runs.length === 0 || (needsSeparator(previous) && needsSeparator(word))) runs.push([]);
    runs.at(-1)?.push(word);
    previous = word;
  }
  return runs.map((words) => convert(words.join(" "))).join("_");
}

/** Undoes what normalisation and changes of case do to a name that nobody would type that way. */
export function asTyped(name: string): string {
  return name
    .replaceAll("\u0e4d\u0e32", "\u0e33") // Thai and Lao have one key for the vowel AM.
    .replaceAll("\u0ecd\u0eb2", "\u0eb3")
    .replaceAll("i\u0307", "i") // The lower case of Turkish İ.
    .replace(/[\u1c90-\u1cbf]/g, (georgian) => georgian.toLowerCase());
}

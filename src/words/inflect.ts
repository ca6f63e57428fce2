import pluralize from "pluralize";
import { splitWords } from "./case.js";

/** Plurals by singular: `{ person: "persons" }`. */
export type Irregulars = Readonly<Record<string, string>>;

type GrammaticalNumber = "singular" | "plural";

// Where the package is wrong about words that databases use, or right in a way that no programmer is.
const regular = "brownie cache calorie cookie cpu gpu guru info niche rookie schema selfie sku specimen uri";
const sibilant = "bias cactus canvas focus index iris lens virus";
const invariable = "aws cms cors dns gis gps https ios jenkins kubernetes pos postgres redis saas sms tls";

const corrections: Irregulars = {
  ...Object.fromEntries(regular.split(" ").map((word) => [word, `${word}s`])),
  ...Object.fromEntries(sibilant.split(" ").map((word) => [word, `${word}es`])),
  ...Object.fromEntries(invariable.split(" ").map((word) => [word, word])),
};

const memos = { singular: new Map<string, string>(), plural: new Map<string, string>() };

function irregularForm(word: string, to: GrammaticalNumber, irregulars: Irregulars): string | undefined {
  for (const [one, many] of Object.entries(irregulars)) {
    if (word === one.toLowerCase() || word === many.toLowerCase()) {
      return (to === "singular" ? one : many).toLowerCase();
    }
  }
  return undefined;
}

function packageForm(word: string, to: GrammaticalNumber): string {
  if (word.endsWith("data") || (to === "singular" && /(s|x)is$/.test(word) && word !== "taxis")) return word;
  // A word this short is an abbreviation, not the pronoun that the package takes it for.
  if (/^[a-z]{1,2}$/.test(word)) return to === "singular" || word.endsWith("s") ? word : `${word}s`;
  return pluralize[to](word) || word;
}

function usualForm(word: string, to: GrammaticalNumber): string {
  let form = memos[to].get(word);
  if (form === undefined) {
    form = irregularForm(word, to, corrections) ?? packageForm(word, to);
    memos[to].set(word, form);
  }
  return form;
}

/** Keeps the letters that the two forms share as they were, and shouts the rest if the whole name does. */
function withCaseOf(word: string, form: string, shouting: boolean): string {
  let shared = 0;
  while (shared < word.length && word.charAt(shared).toLowerCase() === form.charAt(shared)) shared++;
  const ending = form.slice(shared);
  return word.slice(0, shared) + (shouting ? ending.toUpperCase() : ending);
}

function inflect(text: string, to: GrammaticalNumber, irregulars: Irregulars | undefined): string {
  const word = splitWords(text).at(-1);
  if (word === undefined) return text;
  const lower = word.toLowerCase();
  const form = (irregulars && irregularForm(lower, to, irregulars)) ?? usualForm(lower, to);
  if (form === lower) return text;
  const start = text.lastIndexOf(word);
  const shouting = word.length > 1 && word !== lower && text === text.toUpperCase();
  return text.slice(0, start) + withCaseOf(word, form, shouting) + text.slice(start + word.length);
}

/** The text with its last word in the plural: `SalesPerson` gives `SalesPeople`. */
export function plural(text: string, irregulars?: Irregulars): string {
  return inflect(text, "plural", irregulars);
}

/** The text with its last word in the singular: `order_statuses` gives `order_status`. */
export function singular(text: string, irregulars?: Irregulars): string {
  return inflect(text, "singular", irregulars);
}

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

const alwaysPlural = /^(analytics|devops|electronics|kudos|logistics|physics|statistics|stats|\w*meta)$/;

/** The nouns of two letters. Any other word of three letters that ends in `s` is an abbreviation, as `obs` is. */
const shortPlural = /^(ad|cd|cv|db|do|fk|id|in|ip|iv|kb|mr|on|op|pc|pk|po|pr|qr|tv|tx|up|vm)s$/;

function isInvariable(word: string): boolean {
  if (alwaysPlural.test(word)) return true;
  return /^[a-z]{2}s$/.test(word) && !shortPlural.test(word) && singular(word) !== word;
}

const adjectives =
  "active bak current experimental hidden inactive legacy new old pending raw sent staging tmp unread".split(
    " ",
  );
const nounsInEd = /eed$|^(embed|flatbed|testbed|shed|watershed|sled|cred|hundred|moped|oled)$/;
const preposition = /^(at|by|for|from|of|to|with)$/;

/** Whether the word describes the one before it: `deleted`, `raw`, `2023`, `v2`, the `b` of `person_b`. */
function isModifier(word: string): boolean {
  if (adjectives.includes(word) || /^([a-z]|v?\d+)$/.test(word)) return true;
  return word.endsWith("ed") && word.length > 3 && !nounsInEd.test(word);
}

/** Inflects the noun of a phrase, which need not come last: `order_deleted` has the plural `orders_deleted`. */
export function inflectNoun(text: string, to: GrammaticalNumber, irregulars?: Irregulars): string {
  const words = splitWords(text);
  const word = words.at(-1);
  if (word === undefined) return text;
  const lower = word.toLowerCase();
  if (irregulars && irregularForm(lower, to, irregulars)) return inflect(text, to, irregulars);
  if (isInvariable(lower) || preposition.test(lower)) return text;
  const start = text.lastIndexOf(word);
  const inflectUpTo = (end: number): string =>
    inflectNoun(text.slice(0, end), to, irregulars) + text.slice(end);
  if (isModifier(lower) && words.length > 1) return inflectUpTo(start);
  if (isModifier(lower) && lower.endsWith("ed")) return text;
  // The number of `user1` counts it, but that of `ipv4` or `s3` is part of the word.
  const counted = /^([a-z]{4,})\d+$/.exec(lower)?.[1];
  return counted ? inflectUpTo(start + counted.length) : inflect(text, to, irregulars);
}

/** The text with its last word in the plural: `SalesPerson` gives `SalesPeople`. */
export function plural(text: string, irregulars?: Irregulars): string {
  return inflect(text, "plural", irregulars);
}

/** The text with its last word in the singular: `order_statuses` gives `order_status`. */
export function singular(text: string, irregulars?: Irregulars): string {
  return inflect(text, "singular", irregulars);
}

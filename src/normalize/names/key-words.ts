import { memoize } from "../../collections/memoize.js";
import { splitWords } from "../../words/case.js";
import { singular } from "../../words/inflect.js";

const keyWords = new Set(["id", "uuid", "guid", "key", "fk"]);

export function isKeyWord(word: string): boolean {
  return keyWords.has(word.toLowerCase());
}

/** Only the letters and digits, in lower case, so that `OrderLine` equals `order_line` and `orderline`. */
export const compact = memoize((text: string) => splitWords(text).join("").toLowerCase());

/** As `compact`, in the singular. */
export const compactNoun = memoize((text: string) => compact(singular(text)));

export function isSameNoun(left: string, right: string): boolean {
  return compactNoun(left) === compactNoun(right);
}

/** Whether the phrase is the last words of the name: `post` of `blog_posts`, and of `blogposts`. */
export function isEndOf(phrase: string, name: string): boolean {
  const ending = compactNoun(phrase);
  if (ending.length >= 4 && splitWords(name).length === 1) return compactNoun(name).endsWith(ending);
  return splitWords(name).some((_, start) => compactNoun(sliceWords(name, start)) === ending);
}

/** The stretch of the text from its word at `start` to the one before `end`, as it is spelled there. */
export function sliceWords(text: string, start: number, end?: number): string {
  let position = 0;
  const spans = splitWords(text).map((word) => {
    const from = text.indexOf(word, position);
    position = from + word.length;
    return { from, to: position };
  });
  const chosen = spans.slice(start, end);
  return text.slice(chosen[0]?.from ?? 0, chosen.at(-1)?.to ?? 0);
}

/** The word that marks a column as the key of its table: `id` of `language_id`, `code` of `currencycode`. */
export function keyWordOf(column: string, table: string): string {
  const words = splitWords(column);
  const last = words.at(-1)?.toLowerCase() ?? "id";
  if (words.length > 1 || isKeyWord(last)) return last;
  const noun = compactNoun(table);
  if (isSameNoun(last, table) || last.endsWith("id")) return "id";
  return last.startsWith(noun) ? last.slice(noun.length) : last;
}

const ordinaryWords = /(paid|valid|liquid|hybrid|pyramid|android|asteroid|druid|solid|fluid)$/;

/** For a name with no breaks, such as `billtoaddressid`. A short stem counts only if it names the target. */
function runTogetherStem(word: string, keyWord: string, target: string): string | undefined {
  const lower = word.toLowerCase();
  const ending = ["uuid", "guid", keyWord, "id"].find((one) => lower.endsWith(one) && lower !== one);
  if (ending === undefined) return undefined;
  const stem = word.slice(0, -ending.length);
  if (isSameNoun(stem, target)) return stem;
  const isEvident = ending.endsWith("id")
    ? !ordinaryWords.test(lower)
    : compact(stem).endsWith(compactNoun(target));
  return stem.length >= 4 && isEvident ? stem : undefined;
}

const shortOrdinaryWords = /^(acid|aid|avoid|bid|grid|kid|laid|lid|maid|raid|rapid|said|squid|void)$/;

/** `parentshop` is `parent_shop` where it points at a shop. */
function beforeTarget(stem: string, target: string): string {
  const noun = compactNoun(target);
  const start = stem.length - noun.length;
  const isSplit = start >= 2 && splitWords(stem).length === 1 && stem.slice(start).toLowerCase() === noun;
  // Two letters are more often a prefix, as in `reorder`, than a word.
  const isWord = start > 2 || /^to/i.test(stem);
  return isSplit && isWord ? `${stem.slice(0, start)}_${stem.slice(start)}` : stem;
}

/** As `stemOf`, for a column whose last word runs into its key word: `parent_shopid`, `mgrid`, `owner_uid`. */
export function stemOfLastWord(column: string, keyWord: string, target: string): string | undefined {
  const word = sliceWords(column, -1);
  const lower = word.toLowerCase();
  if (isKeyWord(word) || lower === keyWord || isEndOf(word, target)) return undefined;
  const lead = sliceWords(column, 0, -1).replace(/^fk(_|$)/i, "");
  const after = (stem: string): string => [lead, stem].filter(Boolean).join("_");
  const stem = runTogetherStem(word, keyWord, target);
  if (stem !== undefined) return after(beforeTarget(stem, target));
  if (!lower.endsWith("id") || ordinaryWords.test(lower) || shortOrdinaryWords.test(lower)) return undefined;
  // What is left is too short for a word, unless it abbreviates another than the target.
  const short = word.slice(0, -"id".length);
  return short.length < 3 || compactNoun(target).startsWith(short.toLowerCase()) ? lead : after(short);
}

/** The column less the words that mark a key. Nothing when it has none, and empty when it has only those. */
export function stemOf(column: string, keyWord: string, target: string): string | undefined {
  const words = splitWords(column).map((word) => word.toLowerCase());
  let end = words.length;
  if (end > 1 && words[end - 1] === "fk") end--;
  const last = words[end - 1] ?? "";
  if (isKeyWord(last) || last === keyWord) end--;
  // `fk_customer_id` and `id_customer` lead with the mark, but in `id_card_id` it is part of the name.
  const isLed = end > 1 && (words[0] === "fk" || (words[0] === "id" && end === words.length));
  if (isLed || end < words.length) return sliceWords(column, isLed ? 1 : 0, end);
  return words.length === 1 ? runTogetherStem(sliceWords(column, 0), keyWord, target) : undefined;
}

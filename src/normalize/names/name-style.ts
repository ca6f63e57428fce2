import { memoize } from "../../collections/memoize.js";
import { camelCase, kebabCase, pascalCase, snakeCase, splitWords } from "../../words/case.js";
import { inflectNoun, plural, singular } from "../../words/inflect.js";
import type { NamingConfig } from "../options.js";
import { isLegalFileName, shortened } from "./file-names.js";
import { identifierCharacters, isIdentifier } from "./legal-names.js";

// Camel case is made for Latin, Greek and Cyrillic. These are the amendments that other scripts need.

/** Georgian has capitals, but begins no word with one. */
const caseless = /^[\p{Lo}\p{Script=Georgian}]/u;
const writtenWithoutSpaces =
  /^[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u;

function needsSeparator(word: string): boolean {
  return caseless.test(word) && !writtenWithoutSpaces.test(word);
}

/** Applies a case that joins words by their capitals, and keeps `_` where no capital can: `الاسم_الكامل`. */
function joinWords(text: string, convert: (text: string) => string): string {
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
function asTyped(name: string): string {
  return name
    .replaceAll("\u0e4d\u0e32", "\u0e33") // Thai and Lao have one key for the vowel AM.
    .replaceAll("\u0ecd\u0eb2", "\u0eb3")
    .replaceAll("i\u0307", "i") // The lower case of Turkish İ.
    .replace(/[\u1c90-\u1cbf]/g, (georgian) => georgian.toLowerCase());
}

/** The `naming` config as functions. They take phrases in any case, with `_` between their parts. */
export interface NameStyle {
  /** A table's name without its prefix. */
  stripped(tableName: string): string;
  one(phrase: string): string;
  many(phrase: string): string;
  /** `lead` goes before a phrase that cannot begin a name. */
  className(phrase: string, lead: string): string;
  memberName(phrase: string): string;
  /** Whether a name from the database can stand as it is spelled there. */
  canStand(name: string): boolean;
  fileName(phrase: string): string;
  /** What the files of a schema begin with: `crm/`, or nothing where schemas get no folders. */
  folderOf(schema: string): string;
  readonly fileSuffix: string;
  readonly rules: NamingRules;
}

const cases = { camel: camelCase, pascal: pascalCase, snake: snakeCase, kebab: kebabCase };

type Case = keyof typeof cases | "preserve";

function convertCase(phrase: string, style: Case, followsScripts: boolean): string {
  if (style === "preserve" && isIdentifier(phrase)) return phrase;
  const text = identifierCharacters(phrase);
  const isAmended = followsScripts && !/^[\w ]*$/.test(text);
  const convert = style === "preserve" ? (words: string) => words.trim().replace(/ +/g, "_") : cases[style];
  const converted =
    isAmended && (style === "camel" || style === "pascal") ? joinWords(text, convert) : convert(text);
  // A change of case can bring in a character of another kind.
  const name =
    style === "kebab" || /^\w*$/.test(converted)
      ? converted
      : identifierCharacters(converted).replaceAll(" ", "");
  return isAmended ? asTyped(name) : name;
}

/** The text after its first words, where they are those of the prefix and something follows. */
function afterPrefix(text: string, prefix: string): string | undefined {
  const words = splitWords(text);
  const leading = splitWords(prefix);
  if (leading.length === 0 || leading.length >= words.length) return undefined;
  let end = 0;
  for (const [position, expected] of leading.entries()) {
    const word = words[position] ?? "";
    if (word.toLowerCase() !== expected.toLowerCase()) return undefined;
    end = text.indexOf(word, end) + word.length;
  }
  return text.slice(text.indexOf(words[leading.length] ?? "", end));
}

/** Targets derive constants from a class in camel case, so that must be legal too. */
export function isLegalClassName(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name) || (isIdentifier(name) && isIdentifier(camelCase(name)));
}

/** What the edition decides about names. */
export interface NamingRules {
  /** Names are spelled as their script is typed, with `_` between the words of one that has no capitals. */
  readonly followsScripts?: boolean;
  /** A phrase is inflected at its noun, and an abbreviation not at all: `ordersDeleted`, `Obs`. */
  readonly inflectsNouns?: boolean;
  /** A key word is found where it runs into the word before it: `parent_shopid` gives `parentShop`. */
  readonly splitsKeyWords?: boolean;
  /** An inverse or an enum does not repeat its owner's last words: `BlogPost.blogComments` has no `ByPost`. */
  readonly dropsRepeatedWords?: boolean;
  /** Two keys to one table that differ only by a letter are both named with it: `followsA`, `followsB`. */
  readonly namesLetteredKeys?: boolean;
  /** A column that gains a key word makes way for one that is spelled with it, and takes its target's name. */
  readonly protectsKeyColumns?: boolean;
}

export function nameStyle(naming: NamingConfig, rules: NamingRules = {}): NameStyle {
  const { followsScripts = false } = rules;
  const {
    classCase = "pascal",
    propertyCase = "camel",
    fileCase = "kebab",
    fileSuffix = "",
    irregular,
  } = naming;
  const prefixes = [...(naming.stripPrefixes ?? [])].sort((left, right) => right.length - left.length);
  const inflects = naming.inflect ?? true;
  const inCase = (phrase: string, style: Case): string => convertCase(phrase, style, followsScripts);
  function inNumber(phrase: string, to: "singular" | "plural"): string {
    if (!inflects) return phrase;
    return rules.inflectsNouns
      ? inflectNoun(phrase, to, irregular)
      : { singular, plural }[to](phrase, irregular);
  }
  return {
    rules,
    fileSuffix,
    // A letter with a separate accent would look like the composed one that a rival was given.
    canStand: (name) => isIdentifier(name) && (!followsScripts || name === name.normalize()),
    stripped: memoize((name) => prefixes.map((prefix) => afterPrefix(name, prefix)).find(Boolean) ?? name),
    one: memoize((phrase) => inNumber(phrase, "singular")),
    many: memoize((phrase) => inNumber(phrase, "plural")),
    className(phrase, lead) {
      const name = inCase(phrase, classCase);
      if (isLegalClassName(name)) return name;
      const led = inCase(`${lead}_${phrase}`, classCase);
      return isLegalClassName(led) ? led : inCase(lead, classCase);
    },
    memberName: memoize((phrase) => {
      const name = inCase(phrase, propertyCase);
      if (name === "") return inCase("unnamed", propertyCase);
      return isIdentifier(name) ? name : `_${name}`;
    }),
    fileName: (phrase) => shortened(inCase(phrase, fileCase) || "unnamed") + fileSuffix,
    folderOf: memoize((schema) => {
      if (!naming.schemaFolders) return "";
      const name = shortened(inCase(schema, fileCase));
      // `support/` holds the target's own code.
      const isUsable = isLegalFileName(`${name}/a`) && name.toLowerCase() !== "support";
      return `${isUsable ? name : inCase(`${name}_schema`, fileCase)}/`;
    }),
  };
}

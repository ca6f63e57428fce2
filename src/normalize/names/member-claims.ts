import { splitWords } from "../../words/case.js";
import { singular } from "../../words/inflect.js";
import type { Link } from "../relations/link-tables.js";
import type { Reference, Union } from "../relations/reference.js";
import { dependentClass, principalClass, type Structure } from "../structure.js";
import type { Claim } from "./claim.js";
import { nounOf, qualified, renameMark } from "./class-claims.js";
import { compactNoun, isEndOf, isSameNoun, stemOf } from "./key-words.js";
import type { NameStyle, NamingRules } from "./name-style.js";

// Which member keeps a name that two want.
export const ranks = { column: 0, reference: 1, union: 2, inverse: 3, manyToMany: 4, throughLink: 5 };

/** A reference with what its columns call the target, if anything. */
export interface RoledReference {
  readonly reference: Reference;
  readonly role: string | undefined;
  /** In place of a role: the one letter that tells it from another key to the same table. */
  readonly letter: string | undefined;
}

function inStyle(style: NameStyle, phrases: readonly string[]): string[] {
  return phrases.map((phrase) => style.memberName(phrase));
}

export function referencePhrase(
  structure: Structure,
  { reference, role, letter }: RoledReference,
  style: NameStyle,
): string {
  if (letter !== undefined) return `${nounOf(principalClass(structure, reference), style)}_${letter}`;
  if (role === undefined) return nounOf(principalClass(structure, reference), style);
  // `tbl_users_id` spells out its table, and so is treated as the table's name is.
  return isSameNoun(role, reference.principal.table.name) ? style.one(style.stripped(role)) : role;
}

/** Whether the reference is simply called after its target. */
function isPlain(structure: Structure, { reference, role }: RoledReference, style: NameStyle): boolean {
  if (role === undefined || isSameNoun(role, style.stripped(reference.principal.table.name))) return true;
  return (
    isSameNoun(role, nounOf(principalClass(structure, reference), style)) ||
    isSameNoun(role, reference.principal.table.name)
  );
}

/** Whether the reference says no more than the last words of its target, as `post_id` to `blog_post` does. */
function isAbridged({ reference, role }: RoledReference, rules: NamingRules): boolean {
  const { name } = reference.principal.table;
  return (
    Boolean(rules.dropsRepeatedWords) && role !== undefined && isEndOf(role, name) && !isSameNoun(role, name)
  );
}

export function referenceClaim(structure: Structure, roled: RoledReference): Claim {
  const { reference } = roled;
  const { principal, columns } = reference;
  const target = principalClass(structure, reference);
  return {
    group: reference.dependent.id,
    key: reference.localId + renameMark(target),
    rank: ranks.reference + (reference.origin === "foreign-key" ? 0 : 0.5),
    qualifier: principal.id,
    configured: reference.name,
    preferred: (style) => style.memberName(referencePhrase(structure, roled, style)),
    alternatives(style) {
      const phrase = referencePhrase(structure, roled, style);
      if (reference.polymorphic) return inStyle(style, [`${polymorphicRole(columns)}_${phrase}`]);
      if (!isPlain(structure, roled, style)) {
        const noun = nounOf(target, style);
        return inStyle(style, [...(isAbridged(roled, style.rules) ? [noun] : []), `${phrase}_${noun}`]);
      }
      const elsewhere =
        principal.table.schema === reference.dependent.table.schema
          ? []
          : qualified(phrase, principal.table.schema, structure.index.database);
      return inStyle(style, [...elsewhere, `${phrase}_ref`, `${phrase}_by_${columns.join("_")}`]);
    },
  };
}

export function inverseClaim(structure: Structure, roled: RoledReference, rules: NamingRules): Claim {
  const { reference, role, letter } = roled;
  const isShort = isAbridged(roled, rules);
  const { dependent, principal, oneToOne, columns } = reference;
  const source = dependentClass(structure, reference);
  function noun(style: NameStyle): string {
    return oneToOne ? nounOf(source, style) : style.many(nounOf(source, style));
  }
  function phrase(style: NameStyle): string {
    if (dependent === principal && role?.toLowerCase() === "parent") return oneToOne ? "child" : "children";
    if (letter !== undefined) return `${noun(style)}_by_${referencePhrase(structure, roled, style)}`;
    return isShort || isPlain(structure, roled, style) ? noun(style) : `${noun(style)}_by_${role}`;
  }
  const { schema } = dependent.table;
  const isNear = schema === principal.table.schema;
  return {
    group: dependent.id,
    key: `${reference.localId} ${oneToOne ? "one" : "many"}${renameMark(source)}`,
    rank:
      ranks.inverse +
      (reference.origin === "foreign-key" ? 0 : 0.5) +
      (isNear ? 0 : 0.2) +
      (isShort ? 0.1 : 0),
    qualifier: schema,
    configured: reference.inverse,
    preferred: (style) => style.memberName(phrase(style)),
    alternatives: (style) =>
      inStyle(style, [
        ...(isNear ? [] : qualified(phrase(style), schema, structure.index.database)),
        `${noun(style)}_by_${reference.polymorphic ? polymorphicRole(columns) : referencePhrase(structure, roled, style)}`,
        `${noun(style)}_by_${columns.join("_")}`,
      ]),
  };
}

/** Whether the link table is called after its two ends and nothing else, as `person_food` and `_FoodToPerson` are. */
function isNamedAfterEnds({ table, sides }: Link, rules: NamingRules): boolean {
  const [one = "", other = ""] = sides.map(({ principal }) => compactNoun(principal.table.name));
  const name = splitWords(table.table.name)
    .map((word) => singular(word).toLowerCase())
    .join("");
  const joints = rules.namesLetteredKeys ? ["", "to"] : [""];
  return joints.some((joint) => name === one + joint + other || name === other + joint + one);
}

/** The navigation or accessor that crosses the link table to the target of `far`. */
export function acrossLinkClaim(
  structure: Structure,
  link: Link,
  far: RoledReference,
  isMany: boolean,
  rules: NamingRules,
): Claim {
  const { reference, letter } = far;
  const isAfterEnds = isNamedAfterEnds(link, rules);
  function phrase(style: NameStyle): string {
    // Only the link's own name says what it means.
    if (letter !== undefined && !isAfterEnds) return `${style.stripped(link.table.table.name)}_${letter}`;
    const one = referencePhrase(structure, far, style);
    return isMany ? style.many(one) : one;
  }
  return {
    group: link.table.id,
    key: `${reference.localId} ${isMany ? "link" : "through"}${renameMark(principalClass(structure, reference))}`,
    rank: (isMany ? ranks.manyToMany : ranks.throughLink) + (isAfterEnds ? 0 : 0.5),
    qualifier: link.table.id,
    preferred: (style) => style.memberName(phrase(style)),
    alternatives(style) {
      const via = `${phrase(style)}_via_${style.one(style.stripped(link.table.table.name))}`;
      return inStyle(style, [via, `${via}_${reference.columns.join("_")}`]);
    },
  };
}

function polymorphicRole([idColumn = ""]: readonly string[]): string {
  return stemOf(idColumn, "id", "") || "owner";
}

export function unionClaim({ table, over, columns, name }: Union): Claim {
  const phrase = { "one-of": "owner", subtypes: "subtype", polymorphic: polymorphicRole(columns) }[over];
  return {
    group: table.id,
    key: `${over} ${JSON.stringify(columns)}`,
    rank: ranks.union,
    configured: name,
    preferred: (style) => style.memberName(phrase),
    alternatives: (style) => inStyle(style, [`${phrase}_entity`]),
  };
}

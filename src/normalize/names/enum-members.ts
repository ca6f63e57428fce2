import { mustGet } from "../../collections/maps.js";
import type { EnumMember } from "../../model/model.js";
import { pascalCase } from "../../words/case.js";
import { plainKey } from "../kept-names.js";
import { nameScope } from "./assign-names.js";
import { withNumber, type Claim, type Namespace } from "./claim.js";
import { identifierCharacters, isIdentifier } from "./legal-names.js";
import type { NameKeeper } from "./name-keeper.js";

export interface LabelledValue {
  readonly value: string | number;
  readonly label: string;
}

const signWords: Readonly<Record<string, string>> = {
  "+": "plus",
  "-": "minus",
  "<": "less",
  ">": "greater",
  "=": "equal",
  "%": "percent",
  "&": "and",
  "#": "hash",
  "*": "star",
};

/** The signs that tell labels apart, as in `A+`, `A-` and `<=`. A hyphen between words is none of them. */
const signs = /[+<>=%&#*]|^-|-$/g;

/** Depends on the label alone: `in-progress` gives `InProgress`, and `2fa` gives `_2fa`. */
function memberName(label: string): string {
  if (label === "") return "Empty";
  const name = pascalCase(identifierCharacters(label.replace(signs, (sign) => ` ${signWords[sign]} `)));
  // TypeScript takes `Infinity` and `NaN` for numbers, which no member can be called.
  const legal = [name, `_${name}`].find((one) => isIdentifier(one) && !/^(Infinity|NaN|_)$/.test(one));
  return legal ?? [...label].map((sign) => `U${sign.codePointAt(0)?.toString(16).toUpperCase()}`).join("");
}

const memberScope: Namespace = {
  kind: "member",
  isLegal: isIdentifier,
  isReserved: () => false,
  numbered: withNumber,
};

/** Of labels that give one name, the first has it and the others get a number. A name stays with its value. */
export function enumMembers(
  labelled: readonly LabelledValue[],
  ofEnum: Claim,
  keeper: NameKeeper,
): EnumMember[] {
  const claims = labelled.map(({ value, label }): Claim & Pick<EnumMember, "value"> => ({
    value,
    group: ofEnum.group,
    key: `member ${JSON.stringify(label)}${label === value ? "" : ` = ${JSON.stringify(String(value))}`} of ${plainKey(ofEnum.key)}`,
    rank: 0,
    preferred: () => memberName(label),
    alternatives: () => [],
  }));
  const names = nameScope(claims, memberScope, keeper);
  return claims.map((claim) => ({ name: mustGet(names, claim), value: claim.value }));
}

import type { EnumMember } from "../../model/model.js";
import { pascalCase } from "../../words/case.js";
import { withNumber } from "./claim.js";
import { identifierCharacters, isIdentifier } from "./legal-names.js";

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

/** Of labels that give one name, the first has it and the others get a number. */
export function enumMembers(labelled: readonly LabelledValue[]): EnumMember[] {
  const wanted = labelled.map(({ label, value }) => ({ name: memberName(label), value }));
  const preferred = new Set(wanted.map(({ name }) => name));
  const taken = new Set<string>();
  return wanted.map(({ name: first, value }) => {
    let name = first;
    for (let count = 2; taken.has(name) || (name !== first && preferred.has(name)); count++)
      name = withNumber(first, count);
    taken.add(name);
    return { name, value };
  });
}

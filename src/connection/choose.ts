import { simplify } from "./settings.js";

/** The choice that the value names, by its own name or one of its synonyms. */
export function choose<Choice extends string>(
  keyword: string,
  value: string,
  synonyms: Record<Choice, readonly string[]>,
): Choice {
  const choices = Object.keys(synonyms) as Choice[];
  const choice = choices.find((name) => [name, ...synonyms[name]].map(simplify).includes(simplify(value)));
  // No message repeats a value, which may be a stray piece of the password.
  if (choice === undefined) throw new Error(`${keyword} must be one of ${choices.join(", ")}.`);
  return choice;
}

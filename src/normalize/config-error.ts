import { distance } from "fastest-levenshtein";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { warning, type Warning } from "../diagnostics/warning.js";

/** Extends a path into the config as JavaScript would spell it: `tables["sales.order"].key[0]`. */
export function pathTo(path: string, ...keys: readonly (string | number)[]): string {
  const steps = keys.map((key) =>
    typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return path + steps.join("");
}

export function configError(path: string, problem: string, hint: string): TablewrightError {
  return new TablewrightError(`Config ${path}: ${problem}`, { hint });
}

export interface UnknownName {
  readonly path: string;
  /** The sentence without the name: `public.car has no column`. */
  readonly problem: string;
  readonly name: string;
  readonly known: readonly string[];
}

const listedNames = 12;

export function unknownNameError({ path, problem, name, known }: UnknownName): TablewrightError {
  const listed = known.slice(0, listedNames).join(", ") + (known.length > listedNames ? ", ..." : ".");
  const fallback = known.length === 0 ? "Remove the entry." : `Remove the entry, or use one of: ${listed}`;
  return configError(path, `${problem} "${name}".`, didYouMean(name, known) ?? fallback);
}

/**
 * For a name that may belong to a part of the database that this run leaves out: a plain misspelling is
 * still refused, and anything else is only reported.
 */
export function doubtUnknownName(unknown: UnknownName): Warning {
  const name = unknown.name.toLowerCase();
  if (unknown.known.some((known) => distance(name, known.toLowerCase()) <= 2))
    throw unknownNameError(unknown);
  const message = `Not applied: ${unknown.problem} "${unknown.name}" in the part of the database that was read.`;
  return warning("config-not-applied", unknown.path, message);
}

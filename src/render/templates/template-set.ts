import { didYouMean } from "../../diagnostics/did-you-mean.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";

export interface TemplateSource {
  /** The path within its folder, with forward slashes and without `.hbs`. */
  readonly name: string;
  /** Where it was read from, for messages. */
  readonly path: string;
  readonly text: string;
}

export interface TemplateSet {
  readonly builtIn: readonly TemplateSource[];
  /** Every template by name, with the user's in place of the built-in ones. */
  readonly sources: ReadonlyMap<string, TemplateSource>;
  /** Whether one of the user's templates takes the place of a built-in one, and differs from it. */
  readonly overridesBuiltIn: boolean;
  /** The user's templates that write files of their own. */
  readonly newFiles: readonly TemplateSource[];
}

/** A file whose name starts with `_` is only included by others. */
function isPartial(name: string): boolean {
  return /(^|\/)_[^/]*$/.test(name);
}

/** A template with no extension of its own writes nothing useful, and is most likely a misspelt built-in one. */
function refuseMisspelt({ name, path }: TemplateSource, builtIn: Iterable<string>): void {
  const suggestion = /[./]/.test(name) ? undefined : didYouMean(name, builtIn);
  if (suggestion === undefined) return;
  throw new TablewrightError(`The template ${path} is not one of the built-in templates.`, {
    hint: `${suggestion} Name a new file with its extension, as in notes.md.hbs, and a partial with a leading _.`,
  });
}

export function templateSet(
  builtIn: readonly TemplateSource[],
  user: readonly TemplateSource[],
): TemplateSet {
  const defaults = new Map(builtIn.map((source) => [source.name, source]));
  const custom = user.filter(({ name, text }) => defaults.get(name)?.text !== text);
  const newFiles = custom.filter(({ name }) => !defaults.has(name) && !isPartial(name));
  for (const source of newFiles) refuseMisspelt(source, defaults.keys());
  const sources = new Map([...builtIn, ...custom].map((source) => [source.name, source]));
  return { builtIn, sources, newFiles, overridesBuiltIn: custom.some(({ name }) => defaults.has(name)) };
}

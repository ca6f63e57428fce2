import { resolve } from "node:path";
import { builtInTemplates } from "../config/read-templates.js";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { writeNewFiles } from "./write-new-files.js";

/** Copies the named built-in templates, or all of them, into the folder. Returns their paths. */
export function eject(names: readonly string[], folder: string): string[] {
  const builtIn = new Map(builtInTemplates().map(({ name, text }) => [name, text]));
  const wanted = names.length > 0 ? names.map((name) => name.replace(/\.hbs$/, "")) : [...builtIn.keys()];
  const files = wanted.map((name) => {
    const text = builtIn.get(name);
    if (text !== undefined) return [resolve(folder, `${name}.hbs`), text] as const;
    throw new TablewrightError(`There is no built-in template "${name}".`, {
      hint: didYouMean(name, builtIn.keys()) ?? `The templates are ${[...builtIn.keys()].join(", ")}.`,
    });
  });
  writeNewFiles(new Map(files));
  return files.map(([path]) => path);
}

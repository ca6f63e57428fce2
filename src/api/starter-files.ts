import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { builtInTemplates } from "../config/read-templates.js";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** Writes files by absolute path, or none of them if one would replace something else. */
export function writeNewFiles(files: ReadonlyMap<string, string>): void {
  try {
    const missing = [...files].filter(([path, text]) => {
      if (!existsSync(path)) return true;
      if (readFileSync(path, "utf8") === text) return false;
      throw new TablewrightError(`${path} exists already, and nothing was written.`, {
        hint: "Move it away if you want a fresh copy.",
      });
    });
    for (const [path, text] of missing) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
    }
  } catch (cause) {
    if (cause instanceof TablewrightError) throw cause;
    throw new TablewrightError(`Cannot write: ${messageOf(cause)}`, { cause });
  }
}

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

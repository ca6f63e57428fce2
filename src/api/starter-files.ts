import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { builtInTemplates, readTemplates, type TemplateFile } from "../config/read-templates.js";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { packageRoot } from "../files/package-root.js";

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

/** The folders of `presets/`, each with the packages that its output imports. */
const presetPackages = new Map([
  ["nestjs", ["@nestjs/swagger", "class-transformer", "class-validator"]],
  ["zod", ["zod"]],
]);

function presetTemplates(name: string): TemplateFile[] {
  if (presetPackages.has(name)) return readTemplates(join(packageRoot, "presets", name));
  throw new TablewrightError(`There is no preset "${name}".`, {
    hint:
      didYouMean(name, presetPackages.keys()) ?? `The presets are ${[...presetPackages.keys()].join(", ")}.`,
  });
}

function builtInTemplate(given: string): TemplateFile {
  const name = given.replace(/\.hbs$/, "");
  const builtIn = new Map(builtInTemplates().map((template) => [template.name, template]));
  const template = builtIn.get(name);
  if (template) return template;
  const usual = didYouMean(name, builtIn.keys()) ?? `The templates are ${[...builtIn.keys()].join(", ")}.`;
  throw new TablewrightError(`There is no built-in template "${name}".`, {
    hint: presetPackages.has(name) ? `Did you mean --preset ${name}?` : usual,
  });
}

export interface Ejected {
  readonly paths: readonly string[];
  /** What the output of the presets imports. */
  readonly packages: readonly string[];
}

/** Copies the named built-in templates and presets into the folder, or with neither all built-in templates. */
export function eject(names: readonly string[], folder: string, presets: readonly string[] = []): Ejected {
  const chosen = [...names.map(builtInTemplate), ...presets.flatMap(presetTemplates)];
  const templates = chosen.length > 0 ? chosen : builtInTemplates();
  const files = new Map(templates.map(({ name, text }) => [resolve(folder, `${name}.hbs`), text]));
  writeNewFiles(files);
  return { paths: [...files.keys()], packages: presets.flatMap((name) => presetPackages.get(name) ?? []) };
}

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { packageRoot } from "../files/package-root.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";

export interface TemplateFile {
  readonly name: string;
  readonly path: string;
  readonly text: string;
}

/** Hidden entries hold editors' leftovers, such as macOS's `._entity.hbs`. */
function templatePaths(folder: string, prefix = ""): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    if (entry.isDirectory()) return templatePaths(folder, `${prefix}${entry.name}/`);
    return /\.hbs$/i.test(entry.name) ? [prefix + entry.name] : [];
  });
}

/** Every `.hbs` file below the folder, in order of name. */
export function readTemplates(folder: string): TemplateFile[] {
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const paths = isFolder ? templatePaths(folder).sort() : [];
  if (paths.length === 0) {
    throw new TablewrightError(
      `The templates folder ${folder} ${isFolder ? "has no .hbs file" : "does not exist"}.`,
      {
        hint: "`tablewright eject --out DIR` copies the built-in templates there to start from.",
      },
    );
  }
  return paths.map((relative) => {
    const path = join(folder, relative);
    const text = readTextFile(path, { what: "template", maxBytes: mebibyte });
    return { name: relative.slice(0, -".hbs".length), path, text };
  });
}

export function builtInTemplates(): TemplateFile[] {
  return readTemplates(join(packageRoot, "templates"));
}

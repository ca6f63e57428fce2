import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Engine } from "../catalog/catalog.js";
import { packageRoot } from "../files/package-root.js";

const importStatement = /^import (?:type )?\{([^}]*)\} from "([^"]+)";\n/gm;

/** Only `connectionOptions` and the types of its result stay exported. */
const innerExport = /^export (?!function connectionOptions\(|(?:interface|type) \w+Options\b)/gm;

/**
 * The text of `database-url.ts`: the modules with which Tablewright itself reads this engine's connection
 * strings, joined into one file that needs nothing but Node.
 */
export function databaseUrlSource(engine: Engine): string {
  const modules = new Set([join(packageRoot, "src/connection", engine, "connection-options.ts")]);
  const builtIns = new Map<string, string[]>();
  const bodies: string[] = [];
  // The set grows while it is read, which puts each module after the first one that uses it.
  for (const module of modules) {
    const text = readFileSync(module, "utf8").replaceAll("\r\n", "\n");
    for (const [, names = "", from = ""] of text.matchAll(importStatement)) {
      if (from.startsWith(".")) modules.add(join(dirname(module), from.replace(/\.js$/, ".ts")));
      else
        builtIns.set(from, [...(builtIns.get(from) ?? []), ...names.split(",").map((name) => name.trim())]);
    }
    bodies.push(text.replace(importStatement, "").replace(innerExport, "").trim());
  }
  const imports = [...builtIns].map(
    ([from, names]) => `import { ${[...new Set(names)].join(", ")} } from "${from}";`,
  );
  return `${[imports.join("\n"), ...bodies].join("\n\n")}\n`;
}

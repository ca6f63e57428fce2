import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { packageRoot } from "../files/package-root.js";
import type { SourceModule } from "../render/source-module.js";

const relativeImport = /\bfrom "(\.\.?\/[^"]+)\.js";$/gm;

/**
 * The modules, and then each file of the package's `support/` folder that they import, directly or not. Those are
 * copied whole, to the same path in the output.
 */
export function* withSupportFiles(modules: Iterable<SourceModule>): Generator<SourceModule> {
  const needed = new Set<string>();
  for (const module of modules) {
    const exports = module.statements.flatMap((statement) =>
      "exports" in statement ? statement.exports : [],
    );
    for (const { from } of [...module.imports, ...exports]) {
      const fileName = posix.join(posix.dirname(module.fileName), from).replace(/\.js$/, "");
      if (isSupportFile(fileName)) needed.add(fileName);
    }
    yield module;
  }
  // The set grows while it is read.
  for (const fileName of needed) {
    const text = readFileSync(join(packageRoot, `${fileName}.ts`), "utf8").replaceAll("\r\n", "\n");
    for (const [, from = ""] of text.matchAll(relativeImport)) {
      needed.add(posix.join(posix.dirname(fileName), from));
    }
    yield { fileName, frame: "support", imports: [], statements: [{ text: text.trimEnd() }] };
  }
}

/** A type in the config may be imported from a `support/` folder of the user's own. */
function isSupportFile(fileName: string): boolean {
  return fileName.startsWith("support/") && existsSync(join(packageRoot, `${fileName}.ts`));
}

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { supportModules } from "../../src/api/support-files.js";
import type { Engine } from "../../src/catalog/catalog.js";
import { printModule } from "../../src/render/print-module.js";
import { parserFile } from "../../src/targets/shared/connection.js";
import { scratchFolder } from "../support/scratch.js";

/** The parser as it is copied out: each file's name and text. */
export function parserSources(engine: Engine) {
  return supportModules([parserFile(engine)]).map(
    (module) => [module.fileName, printModule(module)] as const,
  );
}

/** The generated `connectionOptions`, loaded from a folder in which no package can be found. */
export async function generatedOptions<Options = object>(engine: Engine) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const files = parserSources(engine).map(([name, text]) => [
    `${name}.js`,
    ts.transpileModule(text, { compilerOptions }).outputText,
  ]);
  const folder = scratchFolder({ ...Object.fromEntries(files), "package.json": '{ "type": "module" }' });
  const { connectionOptions } = await import(pathToFileURL(join(folder, `${parserFile(engine)}.js`)).href);
  return connectionOptions as (url: string | undefined) => Options;
}

import { pathToFileURL } from "node:url";
import { join } from "node:path";
import ts from "typescript";
import type { Engine } from "../../src/catalog/catalog.js";
import { databaseUrlSource } from "../../src/introspect/database-url-source.js";
import { scratchFolder } from "../support/scratch.js";

/** The generated `connectionOptions`, loaded from a folder in which no package can be found. */
export async function generatedOptions<Options = object>(engine: Engine) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const { outputText } = ts.transpileModule(databaseUrlSource(engine), { compilerOptions });
  const path = join(scratchFolder({ "database-url.mjs": outputText }), "database-url.mjs");
  const { connectionOptions } = await import(pathToFileURL(path).href);
  return connectionOptions as (url: string | undefined) => Options;
}

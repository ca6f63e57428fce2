import { Imports, specifierOf } from "../../render/imports.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import type { ModelIndex } from "./model-index.js";
import { enumsFile, ModuleBuilder } from "./module-builder.js";

/** A value that a generated file exports. */
export interface Export {
  readonly name: string;
  readonly fileName: string;
}

/** The files that every target writes beside the entities. */
export const commonFiles: readonly string[] = ["index", enumsFile, "data-source", "database-url"];

interface IndexOptions {
  /** The type of an element of `entities`. Left to infer it, the compiler compares each with every other. */
  readonly elementType?: (module: ModuleBuilder) => string;
  /** Statements of the target's own. */
  readonly more?: (module: ModuleBuilder) => readonly Statement[];
}

/** `index.ts`: exports every class and enum, whatever is `registered`, and those again as the ORM's `entities`. */
export function indexModule(
  index: ModelIndex,
  registered: readonly Export[],
  { elementType, more }: IndexOptions = {},
): SourceModule {
  const { entities, baseClasses, enums } = index.model;
  const module = new ModuleBuilder(index, "index");
  const exports = new Imports(module.imports.self);
  for (const { name, fileName } of [...baseClasses, ...entities, ...registered]) {
    exports.value(name, specifierOf(fileName));
  }
  const enumExports = enums.length === 0 ? [] : [{ text: `export * from "${specifierOf(enumsFile)}";` }];
  const lines = registered.map(
    ({ name, fileName }) => `  ${module.imports.value(name, specifierOf(fileName))},\n`,
  );
  const type = elementType && `${elementType(module)}[]`;
  // The comment keeps a formatter from putting a short list on one line.
  const initializer = `[\n${lines.join("")}  // One to a line, so that git can merge additions.\n]`;
  return module.finish("index", [
    { exports: exports.list() },
    ...enumExports,
    { constant: { name: "entities", type, initializer, isExported: true } },
    ...(more?.(module) ?? []),
  ]);
}

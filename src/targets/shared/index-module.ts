import { Imports, specifierOf } from "../../render/imports.js";
import { code } from "../../render/literal.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import type { ModelIndex } from "./model-index.js";
import { enumsFile, ModuleBuilder } from "./module-builder.js";
import { exportedConstant } from "./statements.js";

/** A value that a generated file exports. */
export interface Export {
  readonly name: string;
  readonly fileName: string;
}

/** The files that every target writes beside the entities. */
export const commonFiles: readonly string[] = ["index", enumsFile, "data-source", "database-url"];

/**
 * `index.ts`: exports every class and enum, whatever is `registered`, and those again as the `entities` array
 * that the ORM takes. `more` adds statements of the target's own.
 */
export function indexModule(
  index: ModelIndex,
  registered: readonly Export[],
  more: (module: ModuleBuilder) => readonly Statement[] = () => [],
): SourceModule {
  const { entities, baseClasses, enums } = index.model;
  const module = new ModuleBuilder(index, "index");
  const exports = new Imports(module.imports.self);
  for (const { name, fileName } of [...baseClasses, ...entities, ...registered]) {
    exports.value(name, specifierOf(fileName));
  }
  const enumExports = enums.length === 0 ? [] : [{ text: `export * from "${specifierOf(enumsFile)}";` }];
  const list = registered.map(({ name, fileName }) =>
    code(module.imports.value(name, specifierOf(fileName))),
  );
  return module.finish("index", [
    { exports: exports.list() },
    ...enumExports,
    exportedConstant("entities", list),
    ...more(module),
  ]);
}

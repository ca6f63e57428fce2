import { docs } from "../../render/comment.js";
import { literal } from "../../render/literal.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import type { EnumDefinition } from "../../model/model.js";
import type { ModelIndex } from "./model-index.js";
import { enumsFile, ModuleBuilder } from "./module-builder.js";

function statementsOf({ name, valuesName, values, comment }: EnumDefinition): Statement[] {
  const list = literal(values, `export const ${valuesName} =  as const`.length);
  return [
    { constant: { name: valuesName, initializer: `${list} as const`, isExported: true } },
    { typeAlias: { name, type: `(typeof ${valuesName})[number]`, isExported: true, docs: docs(comment) } },
  ];
}

/** `enums.ts`, if the model has enums: for each a list of its values and their union. */
export function enumsModules(index: ModelIndex): SourceModule[] {
  const statements = index.model.enums.flatMap(statementsOf);
  return statements.length === 0 ? [] : [new ModuleBuilder(index, enumsFile).finish("enums", statements)];
}

import { specifierOf } from "../../render/imports.js";
import { call, code } from "../../render/literal.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import { indexModule } from "../shared/index-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { MappingContext } from "./context.js";
import { instanceCalls } from "./instance-calls.js";
import { takesSequelize } from "./mapping-module.js";
import { exportedFunction } from "./statements.js";

function initModels(context: MappingContext, module: ModuleBuilder, isBare: boolean): Statement {
  const { mappings, index } = context;
  module.imports.type("Model", "sequelize");
  const imported = (name: string, fileName: string): string =>
    module.imports.value(name, specifierOf(fileName));
  const calls = [
    ...instanceCalls(context, module, isBare),
    ...mappings.map(({ entity, init, fileName }) =>
      call(imported(init, fileName), takesSequelize(entity, index) ? code("sequelize") : undefined),
    ),
    ...mappings.flatMap(({ associate, fileName }) =>
      associate ? [call(imported(associate, fileName))] : [],
    ),
  ];
  return exportedFunction("initModels", calls, module);
}

/** `index.ts`, with `initModels`. */
export function initModelsModule(context: MappingContext, isBare: boolean): SourceModule {
  const { index } = context;
  return indexModule(index, index.model.entities, {
    elementType: ({ imports }) =>
      `${imports.type("ModelStatic", "sequelize")}<${imports.type("Model", "sequelize")}>`,
    more: (module) => [initModels(context, module, isBare)],
  });
}

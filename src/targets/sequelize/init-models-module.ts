import type { Engine } from "../../catalog/catalog.js";
import type { Entity } from "../../model/entity.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, type Code } from "../../render/literal.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import { indexModule } from "../shared/index-module.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { ModuleBuilder } from "../shared/module-builder.js";

import { takesSequelize } from "./mapping-module.js";
import { exportedFunction } from "./statements.js";
import { support } from "./support/support-module.js";
import type { Survey } from "./survey.js";
import { dateTypes } from "./types/sqlite.js";

const sequelize = code("sequelize");

function needsGuardedIncludes(entity: Entity, index: ModelIndex): boolean {
  return entity.navigations.some((navigation) => {
    const target = index.entity(navigation.target);
    if (entity.key.length === 0 || target.key.length === 0 || index.tableParent(target)) return true;
    return navigation.kind !== "many-to-many" && navigation.conditions.length > 0;
  });
}

function hookCalls(module: ModuleBuilder): Code[] {
  const { index } = module;
  const { entities, database } = index.model;
  const hasType = (engine: Engine, ...names: readonly string[]): boolean =>
    database.engine === engine &&
    entities.some(({ properties }) => properties.some(({ column }) => names.includes(column.type.name)));
  const hooks = [
    ["readTimestampsAsUtc", hasType("postgres", "timestamp without time zone", "tsrange")],
    ["readHstore", hasType("postgres", "hstore")],
    ["readDates", hasType("sqlite", ...dateTypes)],
    ["guardIncludes", entities.some((entity) => needsGuardedIncludes(entity, index))],
  ] as const;
  return hooks.filter(([, isNeeded]) => isNeeded).map(([name]) => call(support(name, module), sequelize));
}

function initModels({ mappings, index }: Survey, module: ModuleBuilder): Statement {
  module.imports.type("Model", "sequelize");
  const imported = (name: string, fileName: string): string =>
    module.imports.value(name, specifierOf(fileName));
  const calls = [
    ...hookCalls(module),
    ...mappings.map(({ entity, init, fileName }) =>
      call(imported(init, fileName), takesSequelize(entity, index) ? sequelize : undefined),
    ),
    ...mappings.flatMap(({ associate, fileName }) =>
      associate ? [call(imported(associate, fileName))] : [],
    ),
  ];
  return exportedFunction("initModels", calls, module);
}

/** `index.ts`, with `initModels`. */
export function initModelsModule(survey: Survey): SourceModule {
  const { index } = survey;
  return indexModule(index, index.model.entities, {
    elementType: ({ imports }) =>
      `${imports.type("ModelStatic", "sequelize")}<${imports.type("Model", "sequelize")}>`,
    more: (module) => [initModels(survey, module)],
  });
}

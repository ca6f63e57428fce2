import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import { enumsModules } from "../shared/enums-module.js";
import type { Target, TargetOptions, TargetOutput } from "../target.js";
import { abstractClassModule, classModule } from "./class-module.js";
import { mappingContext } from "./context.js";
import { dataSourceModule } from "./data-source-module.js";
import { expressibleModel } from "./expressible-model.js";
import { initModelsModule } from "./init-models-module.js";
import { insertWarnings } from "./insert-calls.js";
import { staysBare } from "./instance-calls.js";
import { mappingModule } from "./mapping-module.js";
import { reservedNames } from "./reserved-names.js";
import { withoutSubclassRoles } from "./roles.js";
import { safeguards } from "./safeguards.js";
import { supportModules, usedSupport, withFormerExports } from "./support-module.js";
import { typeOf } from "./types/type-of.js";
import { warningsOf } from "./warnings.js";

function isParsed({ column }: Property, { table }: Entity): boolean {
  // The catalog shows a JSON column of a view as longtext. The type of JSON values covers text too.
  if (table.kind === "view") return column.type.name === "longtext";
  // Only a column's own check counts, which is named after it.
  const expression = `json_valid(\`${column.name}\`)`;
  return table.checks.some((check) => check.name === column.name && check.expression === expression);
}

/** MariaDB marks more columns as JSON on the wire than its catalog does, and the driver parses them all. */
function withParsedJson(model: Model): Model {
  if (model.database.product !== "MariaDB") return model;
  const asJson = ({ column, ...property }: Property): Property => ({
    ...property,
    column: { ...column, type: { raw: column.type.raw, name: "json" } },
  });
  const entities = model.entities.map((entity) => ({
    ...entity,
    properties: entity.properties.map((one) => (isParsed(one, entity) ? asJson(one) : one)),
  }));
  return { ...model, entities };
}

function build(given: Model, options: TargetOptions): TargetOutput {
  const withRoles = withoutSubclassRoles(withParsedJson(given));
  const { model, warnings } = expressibleModel(withRoles.model);
  const context = mappingContext(model, options);
  const { index } = context;
  const entityModules = [
    ...model.baseClasses.map((baseClass) => abstractClassModule(baseClass, index)),
    ...context.mappings.flatMap((mapping) => [
      classModule(mapping, context),
      mappingModule(mapping, context),
    ]),
  ];
  const isBare = staysBare(context, usedSupport(entityModules).size > 0);
  const modules = [...entityModules, initModelsModule(context, isBare)];
  const used = usedSupport(modules);
  return {
    modules: [
      ...modules,
      ...supportModules(context.hasAll ? withFormerExports(used) : used, context.engine),
      ...enumsModules(index),
      dataSourceModule(index, options),
    ],
    warnings: [
      ...warningsOf(given, context.safeguards.has("readBigIntegers")),
      ...withRoles.warnings,
      ...warnings,
      ...context.warnings,
      ...insertWarnings(context),
    ],
    safeguards: isBare ? [] : context.safeguards.uses,
  };
}

export const sequelize: Target = {
  styles: ["schema"],
  packageName: "sequelize",
  reserved: reservedNames,
  valueType: (property, { engine }) => typeOf(property, engine).valueType,
  build,
  safeguards,
};

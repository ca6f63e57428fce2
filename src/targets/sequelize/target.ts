import type { Model } from "../../model/model.js";
import { enumsModules } from "../shared/enums-module.js";
import type { Target, TargetOptions, TargetOutput } from "../target.js";
import { abstractClassModule, classModule } from "./class-module.js";
import { dataSourceModule } from "./data-source-module.js";
import { expressibleModel } from "./expressible-model.js";
import { initModelsModule } from "./init-models-module.js";
import { insertWarnings } from "./insert-call.js";
import { mappingModule } from "./mapping-module.js";
import { reservedNames } from "./reserved-names.js";
import { supportModules } from "./support-module.js";
import { surveyModel } from "./survey.js";
import { typeOf } from "./types/type-of.js";
import { warningsOf } from "./warnings.js";
import { withParsedJson } from "./with-parsed-json.js";

function build(given: Model, options: TargetOptions): TargetOutput {
  const { model, warnings } = expressibleModel(withParsedJson(given));
  const survey = surveyModel(model, options.timeZone);
  const { index } = survey;
  const modules = [
    ...model.baseClasses.map((baseClass) => abstractClassModule(baseClass, index)),
    ...survey.mappings.flatMap((mapping) => [classModule(mapping, index), mappingModule(mapping, survey)]),
    initModelsModule(survey),
  ];
  return {
    modules: [
      ...modules,
      ...supportModules(modules),
      ...enumsModules(index),
      dataSourceModule(index, options),
    ],
    warnings: [...warningsOf(given), ...warnings, ...survey.warnings, ...insertWarnings(index)],
  };
}

export const sequelize: Target = {
  styles: ["schema"],
  packageName: "sequelize",
  reserved: reservedNames,
  valueType: (property, { engine }) => typeOf(property, engine).valueType,
  build,
};

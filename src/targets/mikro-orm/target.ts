import type { Model } from "../../model/model.js";
import { enumsModules } from "../shared/enums-module.js";
import { commonFiles } from "../shared/index-module.js";
import type { Target, TargetOptions, TargetOutput } from "../target.js";
import { describeEntity } from "./describe/entity.js";
import { managedTables } from "./migrations/managed-tables.js";
import { planModel } from "./plan/plan.js";
import { columnTypesFile, columnTypesModules } from "./print/column-types-module.js";
import { dataSourceModule, optionsFile, optionsModule } from "./print/config-modules.js";
import { correctionsFile, correctionsModules } from "./print/corrections-module.js";
import { decoratorStyle } from "./print/decorator-style.js";
import { schemaStyle } from "./print/schema-style.js";
import { corePackage, ormProfile } from "./orm-profile.js";
import { safeguards } from "./safeguards.js";
import { selfInstalling, throughDriver, type Setup } from "./setup.js";
import { customTypes } from "./types/custom-types.js";
import { typeOf } from "./types/type-of.js";
import { warningsOf } from "./warnings.js";

/** MikroORM also refuses an entity that is named like the type of a column. */
const usedNames = `BeforeCreate Check Collection Entity EntitySchema Enum Index ManyToMany ManyToOne OneToMany OneToOne
  Opt PrimaryKey PrimaryKeyProp Property Rel Unique BigInt Buffer Date Number Omit String entities quote
  ArrayType BigIntType BlobType DateType DecimalType DoubleType EnumArrayType JsonType ormOptionsGuard OrmOptionsGuard`;

function build(model: Model, options: TargetOptions, setup: Setup): TargetOutput {
  const plan = planModel(model, ormProfile(model.database, options, setup));
  const { index } = plan;
  const mappings = index.model.entities.map((entity) => describeEntity(entity, plan));
  const managed = managedTables(model, mappings, plan);
  const print = options.style === "schema" ? schemaStyle : decoratorStyle;
  return {
    modules: [
      ...print(mappings, plan),
      ...enumsModules(index),
      ...columnTypesModules(mappings),
      ...correctionsModules(plan),
      optionsModule(mappings, managed, plan),
      dataSourceModule(plan),
    ],
    warnings: [...warningsOf(mappings, plan), ...managed.warnings],
    leftAlone: managed.leftAlone,
    safeguards: plan.safeguards.uses,
  };
}

export const mikroOrm: Target = {
  styles: ["schema", "decorators"],
  packageName: corePackage,
  reserved: {
    classes: [...usedNames.split(/\s+/), ...Object.values(customTypes).map(({ name }) => name)],
    members: ["prototype", "toJSON"],
    files: [...commonFiles, columnTypesFile, correctionsFile, optionsFile],
  },
  valueType: (property, database) => typeOf(property, database).valueType,
  build: (model, options) => build(model, options, throughDriver),
  buildSelfInstalling: (model, options) => build(model, options, selfInstalling),
  safeguards,
};

import type { Database } from "../../catalog/catalog.js";
import type { Model } from "../../model/model.js";
import type { SourceModule } from "../../render/source-module.js";
import { enumsModules } from "../shared/enums-module.js";
import { commonFiles, indexModule } from "../shared/index-module.js";
import { mappingNames } from "../shared/mapping-names.js";
import type { Style, Target, TargetOptions, TargetOutput } from "../target.js";
import { correctionsFile, withCorrections } from "./corrections-module.js";
import { dataSourceModule } from "./data-source-module.js";
import { decoratedModules } from "./decorator-style.js";
import { describeTable } from "./describe-table.js";
import type { Setting } from "./dialects/dialect.js";
import { dialects } from "./dialects/dialects.js";
import type { EntityMapping } from "./mapping.js";
import { plainBaseClassModule, plainClassModule, schemaModule } from "./schema-style.js";
import { surveyModel, type Survey } from "./survey.js";
import { tableWarnings } from "./warnings.js";

const usedNames = `Check ChildEntity Column Corrected DataSource Entity EntitySchema Exclusion ForeignKey Index
  JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryColumn PrimaryGeneratedColumn Relation
  TableInheritance Unique ViewEntity VirtualColumn Buffer Date Record entities intervalTransformer integerTextTransformer`;

function settingOf(database: Database, { version }: TargetOptions): Setting {
  return { database, legacy: version?.startsWith("0.") ?? false };
}

function* schemaStyle(mappings: readonly EntityMapping[], survey: Survey): Generator<SourceModule> {
  const { model } = survey.index;
  const mappingOf = mappingNames(model);
  for (const baseClass of model.baseClasses) yield plainBaseClassModule(baseClass, survey);
  for (const mapping of mappings) {
    yield plainClassModule(mapping, survey);
    yield schemaModule(mapping, mappingOf(mapping.entity.name), survey);
  }
  // Each base comes before its subclasses, because TypeORM finds a table's mapping by taking the first.
  yield indexModule(
    survey.index,
    mappings.map(({ entity }) => mappingOf(entity.name)),
  );
}

function* decoratorStyle(mappings: readonly EntityMapping[], survey: Survey): Generator<SourceModule> {
  yield* decoratedModules(mappings, survey);
  yield indexModule(survey.index, survey.index.model.entities);
}

function* modulesOf(
  mappings: readonly EntityMapping[],
  survey: Survey,
  style: Style,
): Generator<SourceModule> {
  const print = style === "schema" ? schemaStyle : decoratorStyle;
  yield* withCorrections(print(mappings, survey), survey, style);
  yield* enumsModules(survey.index);
  yield dataSourceModule(survey.index);
}

function build(model: Model, options: TargetOptions): TargetOutput {
  const survey = surveyModel(model, settingOf(model.database, options));
  const { index } = survey;
  const roots = index.model.entities.filter((entity) => !index.tableParent(entity));
  const tables = roots.map((root) => describeTable(root, survey));
  const mappings = tables.flatMap(({ classes }) => classes);
  return {
    modules: modulesOf(mappings, survey, options.style),
    warnings: tables.flatMap((table) => tableWarnings(table, survey.setting)),
  };
}

export const typeorm: Target = {
  styles: ["schema", "decorators"],
  packageName: "typeorm",
  reserved: { classes: usedNames.split(/\s+/), members: [], files: [...commonFiles, correctionsFile] },
  valueType: (property, database, options) =>
    dialects[database.engine].typeOf(property, settingOf(database, options)).valueType,
  build,
};

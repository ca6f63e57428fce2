import type { Database } from "../../catalog/catalog.js";
import type { Entity } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { SourceModule } from "../../render/source-module.js";
import { enumsModules } from "../shared/enums-module.js";
import { commonFiles, indexModule, type Export } from "../shared/index-module.js";
import { mappingNames } from "../shared/mapping-names.js";
import type { Target, TargetOptions, TargetOutput } from "../target.js";
import { correctionsExport, generatedSourceFile, withCorrectionsModule } from "./corrections-module.js";
import { correctTables, type CorrectedModel } from "./corrections/correct-tables.js";
import { dataSourceModule } from "./data-source-module.js";
import { decoratedModules } from "./decorator-style.js";
import { describeTable } from "./describe-table.js";
import type { OrmProfile } from "./dialects/dialect.js";
import { dialects } from "./dialects/dialects.js";
import { correctionsFile } from "./members.js";
import { plainBaseClassModule, plainClassModule, schemaModule } from "./schema-style.js";
import { mappingContext, type MappingContext } from "./context.js";
import { countLeftAlone, tableWarnings } from "./warnings.js";

const usedNames = `Check ChildEntity Column Corrected DataSource Entity EntitySchema Exclusion ForeignKey GeneratedDataSource Index
  JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryColumn PrimaryGeneratedColumn Relation
  TableInheritance Unique ViewEntity VirtualColumn Buffer Date Record entities intervalTransformer integerTextTransformer`;

function ormProfile(
  database: Database,
  { version, style, timeZone, correctsOnImport, refusesDoubtfulWrites }: TargetOptions,
): OrmProfile {
  const legacy = version?.startsWith("0.") ?? false;
  return { database, legacy, style, timeZone, correctsOnImport, refusesDoubtfulWrites };
}

function* schemaStyle(
  { mappings }: CorrectedModel,
  mappingOf: (entity: Entity) => Export,
  context: MappingContext,
): Generator<SourceModule> {
  for (const baseClass of context.index.model.baseClasses) yield plainBaseClassModule(baseClass, context);
  for (const mapping of mappings) {
    yield plainClassModule(mapping, context);
    yield schemaModule(mapping, mappingOf(mapping.entity), context);
  }
}

function* modulesOf(
  corrected: CorrectedModel,
  context: MappingContext,
  options: TargetOptions,
): Generator<SourceModule> {
  const { index } = context;
  const schemaOf = options.style === "schema" && mappingNames(index.model, options.suffixesMappings);
  const mappingOf = (entity: Entity): Export => (schemaOf ? schemaOf(entity.name) : entity);
  const modules = schemaOf
    ? schemaStyle(corrected, mappingOf, context)
    : decoratedModules(corrected.mappings, context);
  yield* withCorrectionsModule(modules, corrected, mappingOf, context);
  // Each base comes before its subclasses, because TypeORM finds a table's schema by taking the first.
  const entities = schemaOf ? corrected.mappings.map(({ entity }) => entity) : index.model.entities;
  yield indexModule(index, entities.map(mappingOf), {
    more: () => correctionsExport(corrected, context.orm),
  });
  yield* enumsModules(index);
  yield dataSourceModule(index, options);
}

function build(model: Model, options: TargetOptions): TargetOutput {
  const context = mappingContext(model, ormProfile(model.database, options));
  const tables = context.index.roots().map((root) => describeTable(root, context));
  const corrected = correctTables(tables, context);
  return {
    modules: modulesOf(corrected, context, options),
    warnings: [...tables.flatMap((table) => tableWarnings(table, context.orm)), ...corrected.warnings],
    leftAlone: countLeftAlone(tables),
  };
}

export const typeorm: Target = {
  styles: ["schema", "decorators"],
  packageName: "typeorm",
  reserved: {
    classes: usedNames.split(/\s+/),
    members: [],
    files: [...commonFiles, correctionsFile, generatedSourceFile],
  },
  valueType: (property, database, options) =>
    dialects[database.engine].typeOf(property, ormProfile(database, options)).valueType,
  build,
};

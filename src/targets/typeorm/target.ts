import type { Model } from "../../model/model.js";
import { specifierOf } from "../../render/imports.js";
import type { SourceModule } from "../../render/source-module.js";
import { commonFiles } from "../shared/index-module.js";
import type { Target, TargetOptions, TargetOutput } from "../target.js";
import { mappingContext, ormProfile } from "./context.js";
import { dataSourceModule, valueOptions } from "./data-source-module.js";
import { describeTable } from "./describe-table.js";
import { dialects } from "./dialects/dialects.js";
import {
  generatedSourceExport,
  generatedSourceFile,
  generatedSourceModule,
} from "./generated-source-module.js";
import { correctionsFile } from "./members.js";
import { entityModules, mappingNamer, otherModules } from "./modules.js";
import { planSafeguards } from "./plan.js";
import { safeguardedTable } from "./safeguarded-mappings.js";
import { safeguards } from "./safeguards.js";
import { buildSelfInstalling } from "./self-installing.js";
import { transformersModule } from "./transformers-module.js";
import { countLeftAlone, repeatWarnings, tableWarnings } from "./warnings.js";

const usedNames = `CreateDateColumn DeleteDateColumn UpdateDateColumn VersionColumn
  Check ChildEntity Column Corrected DataSource Entity EntitySchema Exclusion ForeignKey GeneratedDataSource Index
  JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryColumn PrimaryGeneratedColumn Relation
  TableInheritance Unique ViewEntity VirtualColumn Buffer Date Record entities intervalTransformer integerTextTransformer`;

function build(model: Model, options: TargetOptions): TargetOutput {
  const context = mappingContext(model, options);
  const described = context.index.roots().map((root) => describeTable(root, context));
  const plan = planSafeguards(described, context, options.safeguards);
  const tables = described.map((table) => safeguardedTable(table, plan, context));
  const hasSubclass = plan.steps.length > 0;

  function* modules(): Generator<SourceModule> {
    const mappingOf = mappingNamer(context, options);
    yield* entityModules(tables, mappingOf, context);
    if (hasSubclass) yield generatedSourceModule(tables, plan, mappingOf, context);
    if ("allBut" in options.safeguards) yield* transformersModule(tables);
    yield* otherModules(tables, mappingOf, context, [generatedSourceExport(hasSubclass)]);
    const dataSource = { name: "GeneratedDataSource", from: specifierOf("index") };
    yield dataSourceModule(context.index, options, dataSource, valueOptions(tables, plan, context.orm));
  }
  return {
    modules: modules(),
    warnings: [
      ...tables.flatMap((table) => [...tableWarnings(table, context.orm), ...repeatWarnings(table)]),
      ...plan.warnings.unanswered,
      ...plan.warnings.unguarded,
    ],
    leftAlone: countLeftAlone(tables),
    safeguards: plan.uses,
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
  buildSelfInstalling,
  safeguards,
};

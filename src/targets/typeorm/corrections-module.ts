import { specifierOf } from "../../render/imports.js";
import type { SourceModule } from "../../render/source-module.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import type { Style } from "../target.js";
import * as extras from "./corrections-extras.js";
import * as source from "./corrections-source.js";
import { sqliteSource } from "./corrections-sqlite.js";
import type { Survey } from "./survey.js";

export const correctionsFile = "corrections";

/**
 * `corrections.ts`: makes TypeORM keep to the mapping where it would not. The mappings that need it import it,
 * so that it works under any `DataSource`.
 */
function correctionsModule(
  { index, setting, constants }: Survey,
  style: Style,
  used: ReadonlySet<string>,
): SourceModule {
  const module = new ModuleBuilder(index, correctionsFile);
  const hasSchemas = style === "schema";
  const isPostgres = setting.database.engine === "postgres";
  const isSqlite = setting.database.engine === "sqlite";
  const hasConstants = constants.ofEntity.size > 0;
  const hasIntervals = used.has("intervalTransformer");
  const hasIntegerText = used.has("integerTextTransformer");
  const rewritesSelects = hasConstants || hasIntegerText;
  const values = [
    "DataSource",
    hasSchemas ? "EntitySchema as TypeOrmSchema" : "getMetadataArgsStorage",
    ...(isSqlite ? ["TableCheck"] : []),
    ...(rewritesSelects ? ["SelectQueryBuilder"] : []),
  ];
  const types = [
    "ColumnOptions",
    "EntityMetadata",
    ...(hasSchemas ? ["EntitySchemaColumnOptions", "EntitySchemaOptions"] : []),
    ...(isPostgres || isSqlite ? ["Driver", "TableColumn"] : []),
    ...(isSqlite ? ["Table"] : []),
    ...(hasIntervals || hasIntegerText ? ["ValueTransformer"] : []),
  ];
  for (const name of values) module.imports.value(name, "typeorm");
  for (const name of types) module.imports.type(name, "typeorm");
  const statements = [
    source.optionsSource,
    source.columnTypeSource,
    ...(hasSchemas ? source.schemaSource : source.decoratorSource),
    ...source.entitySource,
    ...(isPostgres ? [source.postgresDefaultSource] : []),
    source.correctSource(hasSchemas, isPostgres),
    ...(isSqlite ? sqliteSource : []),
    ...source.installSource(isSqlite),
    ...(rewritesSelects ? [extras.selectSource] : []),
    ...(hasConstants ? [extras.virtualJoinSource] : []),
    ...(hasIntegerText ? extras.integerTextSource : []),
    ...(hasIntervals ? extras.intervalSource : []),
  ];
  return module.finish(
    "support",
    statements.map((text) => ({ text })),
  );
}

/** The modules, and `corrections.ts` if one of them imports it. */
export function* withCorrections(
  modules: Iterable<SourceModule>,
  survey: Survey,
  style: Style,
): Generator<SourceModule> {
  const specifier = specifierOf(correctionsFile);
  const used = new Set<string>();
  for (const module of modules) {
    for (const { name } of module.imports.find(({ from }) => from === specifier)?.names ?? []) used.add(name);
    yield module;
  }
  if (used.size > 0) yield correctionsModule(survey, style, used);
}

import type { SourceModule } from "../../render/source-module.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import type { Style } from "../target.js";
import * as source from "./corrections-source.js";
import type { Survey } from "./survey.js";

export const correctionsFile = "corrections";

/**
 * `corrections.ts`: makes TypeORM keep to the mapping where it would not. The mappings that need it import it,
 * so that it works under any `DataSource`.
 */
export function correctionsModule({ index, setting, constants }: Survey, style: Style): SourceModule {
  const module = new ModuleBuilder(index, correctionsFile);
  const hasSchemas = style === "schema";
  const isPostgres = setting.database.engine === "postgres";
  const hasConstants = constants.ofEntity.size > 0;
  const values = [
    "DataSource",
    hasSchemas ? "EntitySchema as TypeOrmSchema" : "getMetadataArgsStorage",
    ...(hasConstants ? ["SelectQueryBuilder"] : []),
  ];
  const types = [
    "ColumnOptions",
    "EntityMetadata",
    ...(hasSchemas ? ["EntitySchemaOptions"] : []),
    ...(isPostgres ? ["Driver", "TableColumn"] : []),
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
    ...source.installSource,
    ...(hasConstants ? source.virtualJoinSource : []),
  ];
  return module.finish(
    "support",
    statements.map((text) => ({ text })),
  );
}

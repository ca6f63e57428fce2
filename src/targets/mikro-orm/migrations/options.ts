import { call, code, literal, unlessEmpty, type Options } from "../../../render/literal.js";
import type { Statement } from "../../../render/source-module.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { exportedConstant, unless } from "../../shared/statements.js";
import { supportFile } from "../orm-profile.js";
import type { Plan } from "../plan/plan.js";
import type { managedTables } from "./managed-tables.js";
import { scopeOf } from "./scope.js";

export type Managed = ReturnType<typeof managedTables>;

const ownTable = "mikro_orm_migrations";

/** Apart from `ormOptions`, where a release of 7 that lacks one of them would not compile. */
const onlyTables: Statement = {
  constant: {
    name: "onlyTables",
    initializer: literal(
      { skipViews: [code("/./")], ignoreTriggers: true, ignoreRoutines: true, ignorePolicies: true },
      "const onlyTables = ".length,
    ),
    isExported: false,
    docs: ["The entities describe no view, trigger, routine or policy, so migrations must drop none."],
  },
};

/** Where the default schema is not `public`, MikroORM is told so, and would then look there for its own table. */
function ownTableInPublic({ orm: { database, options } }: Plan): string | undefined {
  const isIn = (schema: string): boolean =>
    options.knownTables?.some((table) => table.schema === schema && table.name === ownTable) ?? false;
  return isIn("public") && !isIn(database.defaultSchema) ? `public.${ownTable}` : undefined;
}

/** The part of `ormOptions` that keeps migrations to the managed tables, and the statements that go before it. */
export function migrationOptions(
  managed: Managed,
  plan: Plan,
  module: ModuleBuilder,
): { readonly options: Options; readonly discovery: Options; readonly statements: readonly Statement[] } {
  const { database, major } = plan.orm;
  const isPostgres = database.engine === "postgres";
  const { ignoredSchemas, skippedNamesakes } = scopeOf(plan);
  const support = (name: string): string => module.imports.value(name, supportFile("managed-tables"));
  return {
    options: {
      schema: isPostgres ? unless(database.defaultSchema, "public") : undefined,
      schemaGenerator: {
        skipTables: [call(support("allBut"), code("managedTables")), ...skippedNamesakes],
        ignoreSchema: unlessEmpty(ignoredSchemas),
        ...(major > 6 && { "...onlyTables": code("...onlyTables") }),
      },
      migrations: {
        // A snapshot may list tables that are not managed, or no longer are, and the next migration drops those.
        snapshot: false,
        // A schema that is made later may have a table of a managed name.
        dropTables: isPostgres ? false : undefined,
        tableName: isPostgres ? ownTableInPublic(plan) : undefined,
      },
    },
    discovery: {
      onMetadata: code(`(_, platform): void => ${support("keepMigrationOptions")}(platform, ormOptions)`),
    },
    statements: [
      exportedConstant("managedTables", managed.names, [
        "The tables that migrations may change. Add the table of each entity that you write yourself.",
      ]),
      ...(major > 6 ? [onlyTables] : []),
    ],
  };
}

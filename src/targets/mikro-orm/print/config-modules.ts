import { referencesOf } from "../../../model/navigation.js";
import { specifierOf } from "../../../render/imports.js";
import { code, literal, type Options } from "../../../render/literal.js";
import type { SourceModule } from "../../../render/source-module.js";
import { readConnection, type Connection } from "../../shared/connection.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { unless } from "../../shared/statements.js";
import type { EntityMapping } from "../describe/member.js";
import { migrationOptions, type Managed } from "../migrations/options.js";
import type { Plan } from "../plan/plan.js";
import { corePackage, isWanted, supportFile, type OrmProfile } from "../orm-profile.js";
import { correctionsFile, hasCorrections } from "./corrections-module.js";

export const optionsFile = "orm-options";

function hasDerivedComposite({ index, stored, keys }: Plan): boolean {
  return index.model.entities
    .flatMap(referencesOf)
    .some((one) => !stored.has(one) && keys.of(index.entity(one.target)).length > 1);
}

/** `orm-options.ts`: the part of the config that follows the schema, and so is written anew. */
export function optionsModule(
  mappings: readonly EntityMapping[],
  managed: Managed,
  plan: Plan,
): SourceModule {
  const { major, database } = plan.orm;
  const module = new ModuleBuilder(plan.index, optionsFile);
  const migrations = migrationOptions(managed, plan, module);
  const { name, from } = driverOf(plan.orm);
  const { driver, afterDiscovered } = plan.orm.setup.install({
    driver: () => code(module.imports.value(name, from)),
    support: (helper) => module.imports.value(helper, supportFile("correction")),
    corrections: hasCorrections(plan)
      ? code(module.imports.value("corrections", specifierOf(correctionsFile)))
      : undefined,
  });
  const hasGetters = mappings.some(({ members }) => members.some(({ getter }) => getter));
  const discovery = {
    checkNonPersistentCompositeProps: hasDerivedComposite(plan) ? false : undefined,
    afterDiscovered:
      afterDiscovered ??
      (hasGetters
        ? code(module.imports.value("refuseKeyAssignments", supportFile("key-getters")))
        : undefined),
    ...migrations.discovery,
  };
  const options = {
    driver,
    entities: code(module.imports.value("entities", specifierOf("index"))),
    autoJoinOneToOneOwner: false,
    forceUtcTimezone: unless(plan.orm.options.timeZone === "UTC", major > 6),
    useBatchInserts: database.engine === "sqlite" && isWanted("batchInserts", plan.orm) ? false : undefined,
    discovery,
    ...migrations.options,
  };
  const text = literal(options, "export const ormOptions = ".length);
  const type = `Partial<${module.imports.type("Options", corePackage)}>`;
  return module.finish("support", [
    ...migrations.statements,
    {
      constant: {
        name: "ormOptions",
        initializer: `${text} satisfies ${type}`,
        isExported: true,
        docs: ["What the entities need of the config."],
      },
    },
  ]);
}

function driverOf({ database: { engine, product }, major }: OrmProfile): { name: string; from: string } {
  const drivers = {
    postgres: ["PostgreSql", "postgresql"],
    mysql: product === "MariaDB" ? ["MariaDb", "mariadb"] : ["MySql", "mysql"],
    sqlite: major === 6 ? ["BetterSqlite", "better-sqlite"] : ["Sqlite", "sqlite"],
    mssql: ["MsSql", "mssql"],
  };
  const [name, from] = drivers[engine];
  return { name: `${name}Driver`, from: `@mikro-orm/${from}` };
}

/** `driverOptions` go to knex on 6 and to the driver on 7. MikroORM itself wants the name of the database. */
function connectionEntries(
  constant: Connection["constant"],
  { database: { engine, product }, major }: OrmProfile,
): Options {
  if (constant === "url") return { clientUrl: code("url") };
  if (constant === "filename") {
    return {
      dbName: code("filename"),
      driverOptions: major > 6 ? { fileMustExist: true } : undefined,
    };
  }
  const dbName = code(engine === "mssql" ? "connection.options.database" : "connection.database");
  if (engine === "mssql") {
    // MikroORM adds a port unless it finds the instance in the host.
    const host = code('[connection.server, connection.options.instanceName].filter(Boolean).join("\\\\")');
    const login = "type: connection.authentication.type, ...connection.authentication.options";
    const forKnex = { connection: code(`{ ...connection, ${login} }`) };
    return { dbName, host, driverOptions: major > 6 ? code("connection") : forKnex };
  }
  if (major > 6) return { dbName, driverOptions: code("connection") };
  // MariaDB's own driver gives `stream` another meaning than mysql2 does.
  const forKnex =
    product === "MariaDB" ? "{ connection: { ...connection, stream: undefined } }" : "{ connection }";
  return { dbName, driverOptions: code(forKnex) };
}

export function dataSourceModule({ index, orm }: Plan): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const { constant, statements } = readConnection(module, "mikro-orm", orm.options);
  const define = module.imports.value("defineConfig", driverOf(orm).from);
  const shared = module.imports.value("ormOptions", specifierOf(optionsFile));
  const migrations = code(`{ ...${shared}.migrations, path: "migrations" }`);
  const entries = Object.entries({
    ...connectionEntries(constant, orm),
    ensureDatabase: false,
    migrations,
  }).flatMap(([name, value]) => (value === undefined ? [] : `  ${name}: ${literal(value)},\n`));
  return module.finish("data-source", [
    ...statements,
    {
      text: `/** For \`MikroORM.init()\` and MikroORM's CLI. */\nexport default ${define}({\n  ...${shared},\n${entries.join("")}});`,
    },
  ]);
}

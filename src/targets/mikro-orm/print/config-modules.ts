import { specifierOf } from "../../../render/imports.js";
import { code, literal, type Options } from "../../../render/literal.js";
import type { SourceModule } from "../../../render/source-module.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { exportedConstant } from "../../shared/statements.js";
import { ownedBy } from "../plan/keys.js";
import type { Plan } from "../plan/plan.js";
import { corePackage, type Setting } from "../setting.js";

export const optionsFile = "orm-options";

const unmanagedPattern = [
  "function allBut(tables: readonly string[]): RegExp {",
  '  const names = tables.map((name) => name.replace(/\\W/g, "\\\\$&"));',
  '  return new RegExp(`^(?!(.*\\\\.)?(${names.join("|")})$)`);',
  "}",
].join("\n");

function hasDerivedComposite({ index, stored, keys }: Plan): boolean {
  return index.model.entities
    .flatMap(ownedBy)
    .some((one) => !stored.has(one) && keys.of(index.entity(one.target)).length > 1);
}

/** `orm-options.ts`: the part of the config that follows the schema, and so is written anew. */
export function optionsModule(managed: readonly string[], plan: Plan): SourceModule {
  const { major, database } = plan.setting;
  const module = new ModuleBuilder(plan.index, optionsFile);
  const beyondTables = {
    skipViews: [code("/./")],
    ignoreTriggers: true,
    ignoreRoutines: true,
    ignorePolicies: true,
  };
  const options = {
    entities: code(module.imports.value("entities", specifierOf("index"))),
    autoJoinOneToOneOwner: false,
    forceUtcTimezone: major === 6 || undefined,
    useBatchInserts: database.engine === "sqlite" ? false : undefined,
    discovery: hasDerivedComposite(plan) ? { checkNonPersistentCompositeProps: false } : undefined,
    schemaGenerator: { skipTables: [code("allBut(managedTables)")], ...(major > 6 && beyondTables) },
  };
  const text = literal(options, "export const ormOptions = ".length);
  const type = `Partial<${module.imports.type("Options", corePackage)}>`;
  return module.finish("support", [
    exportedConstant("managedTables", managed, [
      "The tables that migrations may change. Add the table of each entity that you write yourself.",
    ]),
    { text: unmanagedPattern },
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

function driverPackage({ database: { engine, product }, major }: Setting): string {
  const names = {
    postgres: "postgresql",
    mysql: product === "MariaDB" ? "mariadb" : "mysql",
    sqlite: major === 6 ? "better-sqlite" : "sqlite",
    mssql: "mssql",
  };
  return `@mikro-orm/${names[engine]}`;
}

/** `driverOptions` go to knex on 6 and to the driver on 7. MikroORM itself wants the name of the database. */
function connectionEntries({ database: { engine, product }, major }: Setting): Options {
  if (engine === "sqlite") {
    return {
      dbName: code("connection.filename"),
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

export function dataSourceModule({ index, setting }: Plan): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const read = module.imports.value("connectionOptions", specifierOf("database-url"));
  const define = module.imports.value("defineConfig", driverPackage(setting));
  const shared = module.imports.value("ormOptions", specifierOf(optionsFile));
  const entries = Object.entries({ ...connectionEntries(setting), ensureDatabase: false }).flatMap(
    ([name, value]) => (value === undefined ? [] : `  ${name}: ${literal(value)},\n`),
  );
  return module.finish("data-source", [
    { constant: { name: "connection", initializer: `${read}(process.env.DATABASE_URL)`, isExported: false } },
    {
      text: `/** For \`MikroORM.init()\` and MikroORM's CLI. */\nexport default ${define}({\n  ...${shared},\n${entries.join("")}});`,
    },
  ]);
}

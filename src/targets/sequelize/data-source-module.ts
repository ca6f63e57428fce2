import type { Engine } from "../../catalog/catalog.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, type Options } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import type { ModelIndex } from "../shared/model-index.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";

const of = (path: string): ReturnType<typeof code> => code(`connection.${path}`);

const engineOptions: Readonly<Record<Engine, Options>> = {
  postgres: {
    host: of("host"),
    port: of("port"),
    username: of('user ?? ""'),
    password: of('password ?? ""'),
    database: of('database ?? ""'),
    dialectOptions: code("connection"),
    // PostgreSQL cuts an alias at 63 bytes, which would lose the attribute without a word.
    minifyAliases: true,
  },
  mysql: { database: of('database ?? ""'), dialectOptions: code("connection") },
  sqlite: {
    storage: of("filename"),
    dialectOptions: { mode: code("/* OPEN_READWRITE: never create it */ 2") },
  },
  mssql: { host: of("server"), database: of('options.database ?? ""'), dialectOptions: code("connection") },
};

export function dataSourceModule(index: ModelIndex): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const { engine } = index.model.database;
  const read = module.imports.value("connectionOptions", specifierOf("database-url"));
  const options = { dialect: engine, ...engineOptions[engine], attributeBehavior: "escape", logging: false };
  const create = call(`new ${module.imports.value("Sequelize", "sequelize")}`, options);
  return module.finish("data-source", [
    { constant: { name: "connection", initializer: `${read}(process.env.DATABASE_URL)`, isExported: false } },
    exportedConstant("sequelize", create, ["Connects at the first query."]),
    { text: `${module.imports.value("initModels", specifierOf("index"))}(sequelize);` },
  ]);
}

import type { Engine } from "../../catalog/catalog.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, type Code, type Options, type Value } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import { readConnection, type Connection } from "../shared/connection.js";
import type { ModelIndex } from "../shared/model-index.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";
import type { TargetOptions } from "../target.js";

const of = (path: string): Code => code(`connection.${path}`);

const engineOptions: Readonly<Record<Engine, Options>> = {
  postgres: {
    host: of("host"),
    port: of("port"),
    username: of('user ?? ""'),
    password: of('password ?? ""'),
    database: of('database ?? ""'),
    dialectOptions: code("connection"),
  },
  mysql: { database: of('database ?? ""'), dialectOptions: code("connection") },
  sqlite: {
    storage: code("filename"),
    dialectOptions: { mode: code("/* OPEN_READWRITE: never create it */ 2") },
  },
  mssql: { host: of("server"), database: of('options.database ?? ""'), dialectOptions: code("connection") },
};

function constructorArguments(engine: Engine, constant: Connection["constant"]): Value[] {
  if (constant !== "url") return [{ dialect: engine, ...engineOptions[engine], logging: false }];
  // The scheme picks the dialect, and that of mysql serves MariaDB too.
  return [code(engine === "mysql" ? 'url.replace(/^mariadb:/, "mysql:")' : "url"), { logging: false }];
}

/** Written once, so it has only the connection. Whatever the mapping depends on is done by `initModels`. */
export function dataSourceModule(index: ModelIndex, options: TargetOptions): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const { constant, statements } = readConnection(module, "sequelize", options);
  const args = constructorArguments(index.model.database.engine, constant);
  const create = call(`new ${module.imports.value("Sequelize", "sequelize")}`, ...args);
  return module.finish("data-source", [
    ...statements,
    exportedConstant("sequelize", create, ["Connects at the first query."]),
    { text: `${module.imports.value("initModels", specifierOf("index"))}(sequelize);` },
  ]);
}

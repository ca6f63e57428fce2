import type { Database } from "../../catalog/catalog.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, type Options } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import { readConnection, type Connection } from "../shared/connection.js";
import type { ModelIndex } from "../shared/model-index.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";
import type { TargetOptions } from "../target.js";

/** `extra` goes to the driver as it is. TypeORM itself wants to know the name of the database. */
function driverOptions(
  { engine, product }: Database,
  constant: Connection["constant"],
  { correctsOnImport }: TargetOptions,
): Options {
  const extra = code("connection");
  const address =
    constant === "url" ? { url: code("url") } : { database: code("connection.database"), extra };
  switch (engine) {
    case "postgres":
      return { type: "postgres", ...address, installExtensions: false };
    case "mysql":
      if (product !== "MariaDB") return { type: "mysql", ...address };
      if (!correctsOnImport) return { type: "mariadb", ...address };
      // With no subclass to set it, this is the only place for the option.
      return { type: "mariadb", ...address, extra: code("{ ...connection, jsonStrings: true }") };
    case "sqlite":
      return { type: "better-sqlite3", database: code("filename"), fileMustExist: true };
    case "mssql":
      return { type: "mssql", database: code("connection.options.database"), extra };
  }
}

export function dataSourceModule(index: ModelIndex, options: TargetOptions): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const { constant, statements } = readConnection(module, "typeorm", options);
  const dataSource = options.correctsOnImport
    ? module.imports.value("DataSource", "typeorm")
    : module.imports.value("GeneratedDataSource", specifierOf("index"));
  const creation = call(`new ${dataSource}`, {
    ...driverOptions(index.model.database, constant, options),
    entities: code(module.imports.value("entities", specifierOf("index"))),
    synchronize: false,
  });
  return module.finish("data-source", [
    ...statements,
    exportedConstant("dataSource", creation, ["Connects when you call `initialize()`."]),
  ]);
}

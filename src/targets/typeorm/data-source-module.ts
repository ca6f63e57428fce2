import type { Database } from "../../catalog/catalog.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, type Options } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import type { ModelIndex } from "../shared/model-index.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";

/** `extra` goes to the driver as it is. TypeORM itself wants to know the name of the database. */
function driverOptions({ engine, product }: Database): Options {
  const extra = code("connection");
  const database = code("connection.database");
  switch (engine) {
    case "postgres":
      return { type: "postgres", database, extra, installExtensions: false };
    case "mysql":
      if (product !== "MariaDB") return { type: "mysql", database, extra };
      // Otherwise the driver also parses text that only the wire marks as JSON, such as a view's JSON_OBJECT().
      return { type: "mariadb", database, extra: code("{ ...connection, jsonStrings: true }") };
    case "sqlite":
      return { type: "better-sqlite3", database: code("connection.filename"), fileMustExist: true };
    case "mssql":
      return { type: "mssql", database: code("connection.options.database"), extra };
  }
}

export function dataSourceModule(index: ModelIndex): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const read = module.imports.value("connectionOptions", specifierOf("database-url"));
  const options = {
    ...driverOptions(index.model.database),
    entities: code(module.imports.value("entities", specifierOf("index"))),
    synchronize: false,
  };
  const creation = call(`new ${module.imports.value("DataSource", "typeorm")}`, options);
  return module.finish("data-source", [
    { constant: { name: "connection", initializer: `${read}(process.env.DATABASE_URL)`, isExported: false } },
    exportedConstant("dataSource", creation, ["Connects when you call `initialize()`."]),
  ]);
}

import type { Database } from "../../catalog/catalog.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, type Options } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import { readConnection, type Connection } from "../shared/connection.js";
import type { ModelIndex } from "../shared/model-index.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";
import type { TargetOptions } from "../target.js";
import type { TableMapping } from "./describe-table.js";
import type { OrmProfile } from "./dialects/dialect.js";
import { spatialTypes } from "./dialects/mysql.js";
import type { Plan } from "./plan.js";

/** Options of MySQL's driver that some values need. */
interface ValueOptions {
  /** Without it, a stored string of JSON is parsed twice. */
  readonly jsonStrings?: boolean;
  readonly legacySpatialSupport?: false;
}

/** Those that no subclass sets. */
export function valueOptions(
  tables: readonly TableMapping[],
  { steps }: Plan,
  { database, legacy }: OrmProfile,
): ValueOptions {
  const has = (types: RegExp): boolean =>
    tables.some(({ classes }) =>
      classes.some(({ columns }) => columns.some(({ type }) => types.test(type.type))),
    );
  if (database.product === "MariaDB") return { jsonStrings: steps.length === 0 && has(/^json$/) };
  const isSet = steps.some(({ name }) => name === "mysqlSpatialNames");
  return legacy && !isSet && has(spatialTypes) ? { legacySpatialSupport: false } : {};
}

/** `extra` goes to the driver as it is. TypeORM itself wants to know the name of the database. */
function driverOptions(
  { engine, product }: Database,
  constant: Connection["constant"],
  { jsonStrings, legacySpatialSupport }: ValueOptions,
): Options {
  const extra = code("connection");
  const address =
    constant === "url" ? { url: code("url") } : { database: code("connection.database"), extra };
  switch (engine) {
    case "postgres":
      return { type: "postgres", ...address, installExtensions: false };
    case "mysql": {
      const withJson = constant === "url" ? { jsonStrings } : code("{ ...connection, jsonStrings: true }");
      const type = product === "MariaDB" ? "mariadb" : "mysql";
      return { type, ...address, ...(jsonStrings && { extra: withJson }), legacySpatialSupport };
    }
    case "sqlite":
      return { type: "better-sqlite3", database: code("filename"), fileMustExist: true };
    case "mssql":
      return { type: "mssql", database: code("connection.options.database"), extra };
  }
}

export function dataSourceModule(
  index: ModelIndex,
  options: TargetOptions,
  dataSource: { readonly name: string; readonly from: string },
  values: ValueOptions,
): SourceModule {
  const module = new ModuleBuilder(index, "data-source");
  const { constant, statements } = readConnection(module, "typeorm", options);
  const creation = call(`new ${module.imports.value(dataSource.name, dataSource.from)}`, {
    ...driverOptions(index.model.database, constant, values),
    entities: code(module.imports.value("entities", specifierOf("index"))),
    migrations: [],
    synchronize: false,
  });
  return module.finish("data-source", [
    ...statements,
    exportedConstant("dataSource", creation, ["Connects when you call `initialize()`."]),
  ]);
}

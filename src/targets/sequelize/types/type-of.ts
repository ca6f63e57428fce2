import type { Engine } from "../../../catalog/catalog.js";
import type { Column } from "../../../catalog/column.js";
import type { AttributeType } from "./attribute-type.js";
import { mssqlType } from "./mssql.js";
import { mysqlType } from "./mysql.js";
import { postgresType } from "./postgres.js";
import { sqliteType } from "./sqlite.js";

export function typeOf(column: Column, engine: Engine): AttributeType {
  switch (engine) {
    case "postgres":
      return postgresType(column.type);
    case "mysql":
      return mysqlType(column.type);
    case "sqlite":
      return sqliteType(column);
    case "mssql":
      return mssqlType(column.type);
  }
}

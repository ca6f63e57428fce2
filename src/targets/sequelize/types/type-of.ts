import type { Engine } from "../../../catalog/catalog.js";

import type { AttributeType, TypedColumn } from "./attribute-type.js";
import { mssqlType } from "./mssql.js";
import { mysqlType } from "./mysql.js";
import { postgresType } from "./postgres.js";
import { sqliteType } from "./sqlite.js";

export function typeOf(typed: TypedColumn, engine: Engine): AttributeType {
  const { column } = typed;
  switch (engine) {
    case "postgres":
      return postgresType(column.type);
    case "mysql":
      return mysqlType(typed);
    case "sqlite":
      return sqliteType(column);
    case "mssql":
      return mssqlType(column.type);
  }
}

import type { Engine } from "../../../catalog/catalog.js";
import type { AttributeType, Times, TypedColumn } from "./attribute-type.js";
import { mssqlType } from "./mssql.js";
import { mysqlType } from "./mysql.js";
import { postgresType } from "./postgres.js";
import { sqliteType } from "./sqlite.js";

const plainTimes: Times = { zone: "UTC", keepsText: false };

export function typeOf(typed: TypedColumn, engine: Engine, times = plainTimes): AttributeType {
  switch (engine) {
    case "postgres":
      return postgresType(typed, times);
    case "mysql":
      return mysqlType(typed, times);
    case "sqlite":
      return sqliteType(typed, times);
    case "mssql":
      return mssqlType(typed, times);
  }
}

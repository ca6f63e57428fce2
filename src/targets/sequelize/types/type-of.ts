import type { Engine } from "../../../catalog/catalog.js";
import type { TimeZone } from "../../target.js";
import type { AttributeType, TypedColumn } from "./attribute-type.js";
import { mssqlType } from "./mssql.js";
import { mysqlType } from "./mysql.js";
import { postgresType } from "./postgres.js";
import { sqliteType } from "./sqlite.js";

/** The zone changes how a time is mapped, and never its `valueType`. */
export function typeOf(typed: TypedColumn, engine: Engine, zone: TimeZone = "UTC"): AttributeType {
  switch (engine) {
    case "postgres":
      return postgresType(typed, zone);
    case "mysql":
      return mysqlType(typed, zone);
    case "sqlite":
      return sqliteType(typed, zone);
    case "mssql":
      return mssqlType(typed, zone);
  }
}

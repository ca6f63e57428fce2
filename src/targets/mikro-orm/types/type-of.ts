import type { Database, Engine } from "../../../catalog/catalog.js";
import type { Property } from "../../../model/entity.js";
import type { MappedType, TypeMap } from "./mapped-type.js";
import { mssqlType } from "./mssql.js";
import { mysqlType } from "./mysql.js";
import { postgresType } from "./postgres.js";
import { sqliteType } from "./sqlite.js";

const typeMaps: Readonly<Record<Engine, TypeMap>> = {
  postgres: postgresType,
  mysql: mysqlType,
  sqlite: sqliteType,
  mssql: mssqlType,
};

/** A property of a base class has one type in all of its tables, whichever of them have it in their key. */
export function typeOf(property: Property, { engine }: Database): MappedType {
  return typeMaps[engine](property, property.primary && !property.inherited);
}

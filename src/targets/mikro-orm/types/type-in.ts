import type { Entity, Property } from "../../../model/entity.js";
import { sqliteKind } from "../../shared/driver-values.js";
import { unless } from "../../shared/statements.js";
import type { OrmProfile } from "../orm-profile.js";
import type { Plan } from "../plan/plan.js";
import { customTypes, type CustomType } from "./custom-types.js";
import { mapped, type MappedType } from "./mapped-type.js";
import { typeOf } from "./type-of.js";

/** The type that gives a time back as it was stored. */
function exactTime({ type }: MappedType, { database, options, setup }: OrmProfile): MappedType["type"] {
  const isUtc = options.timeZone === "UTC";
  if (type === customTypes.textDate) return isUtc ? customTypes.textDate : customTypes.localTextDate;
  const unzoned = isUtc ? customTypes.utcTimestamp : customTypes.localTimestamp;
  const exact =
    type === customTypes.zonedTimestamp || setup.followsConfigZone ? (type as CustomType) : unzoned;
  return database.engine === "mssql" ? { ...exact, file: "mssql-timestamp-types" } : exact;
}

/** MikroORM's own type, unless a config that only lists the entities would mean the time in another zone. */
function plainTime(
  exact: MappedType,
  { database: { engine }, major, options, setup }: OrmProfile,
): MappedType {
  const isUtc = options.timeZone === "UTC";
  if (engine === "sqlite")
    return { ...exact, type: isUtc ? customTypes.sqliteDate : customTypes.localSqliteDate };
  // SQL Server's driver has made a Date before any type sees the value.
  const isLeftToConfig = setup.followsConfigZone || engine === "mssql" || isUtc === major > 6;
  if (exact.type === customTypes.timestamp && !isLeftToConfig)
    return { ...exact, type: isUtc ? customTypes.utcDateTime : customTypes.localDateTime };
  const usual = engine === "postgres" ? "timestamptz" : engine === "mysql" ? "datetime" : undefined;
  return mapped("Date", "datetime", { columnType: unless(exact.details?.["columnType"], usual) });
}

/** The type of a key, where MikroORM's own would confuse rows or see a change in a relation. */
function keyType(entity: Entity, property: Property, type: MappedType, plan: Plan): MappedType | undefined {
  const { engine } = plan.orm.database;
  const { name, raw } = property.column.type;
  const as = (custom: CustomType, columnType: string): MappedType => ({
    ...type,
    type: custom,
    details: { ...type.details, columnType: type.details?.["columnType"] ?? columnType },
  });
  const isLax = engine === "sqlite" || engine === "mysql";
  const isWide = (isLax && plan.keyParts.has(property)) || plan.safeguards.has("wideKeys", entity);
  if (type.type === "bigint" && isWide) return as(customTypes.keyPart, "bigint");
  if (type.type === "blob" && property.primary) return as(customTypes.binaryKey, raw);
  if (plan.numberKeys.has(property) && !isLax) return as(customTypes.numberKey, name);
  // MikroORM's own type for a decimal gives text once a relation points at it.
  const isDecimal = engine === "sqlite" && property.joined && sqliteKind(property.column.type) === "decimal";
  return isDecimal ? as(customTypes.numberKey, raw) : undefined;
}

/** The column's type, as its part in a relation and its entity's safeguards change it. */
export function typeIn(entity: Entity, property: Property, plan: Plan): MappedType {
  const { orm, safeguards } = plan;
  const type = typeOf(property, orm.database);
  const isMirror = plan.writtenByRelation.has(property);
  const asKey = isMirror ? undefined : keyType(entity, property, type, plan);
  if (asKey) return asKey;
  if (type.valueType === "Date")
    return safeguards.has("exactTimes", entity)
      ? { ...type, type: exactTime(type, orm) }
      : plainTime(type, orm);
  const isExact = safeguards.has("exactIntegers", entity) || property.typeOverride !== undefined;
  // The cast would also change what a relation reads from the column.
  if (type.type === customTypes.wideInteger && (isMirror || !isExact)) return { ...type, type: "bigint" };
  return type.type === customTypes.tinyintBoolean && !isExact ? mapped("boolean", "boolean") : type;
}

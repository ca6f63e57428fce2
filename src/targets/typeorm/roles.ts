// The roles of columns as TypeORM's own kinds of column, each of which has ideas about the column's definition.
import type { Property } from "../../model/entity.js";
import { code, type Options } from "../../render/literal.js";
import type { MappedType, OrmProfile } from "./dialects/dialect.js";

/** As `EntitySchema` names them. */
export type ColumnMode = "createDate" | "updateDate" | "deleteDate" | "version";

/** Whether an insert must give the time, since the column has no default. */
export function needsStamp({ role, column }: Property): boolean {
  return (role === "created" || role === "updated") && (column.default?.kind ?? "null") === "null";
}

export function modeOf(property: Property): ColumnMode | undefined {
  const { role } = property;
  // All that `createDate` does is to insist on a default.
  if (role === "created") return needsStamp(property) ? undefined : "createDate";
  if (role === "updated") return "updateDate";
  return role === "deleted" ? "deleteDate" : role === "version" ? role : undefined;
}

/** A save gives null to each nullable property that was not loaded, and a second save would store that. */
export function hidesNull({ hidden, nullable }: Property): boolean {
  return hidden === true && nullable;
}

export function roleOptions(property: Property, { database, style }: OrmProfile): Options {
  const { role, hidden, column } = property;
  const isTime = modeOf(property)?.endsWith("Date");
  // Without a precision, TypeORM would take it to be 6.
  const hasNoFraction = isTime && database.engine === "mysql" && !column.type.precision;
  return {
    precision: hasNoFraction ? code(style === "schema" ? "null as never" : "null") : undefined,
    ...(role === "computed" && { insert: false, update: false }),
    select: hidden ? false : undefined,
    nullable: hidesNull(property) ? code("false /* or a save would set it to null */") : undefined,
  };
}

/** What TypeORM insists on for the role though the column lacks it, so that a migration would redefine the column. */
export function roleMisreading(
  property: Property,
  { type }: MappedType,
  { database }: OrmProfile,
): string | undefined {
  const { role, column } = property;
  if (hidesNull(property)) return "hidden, and so mapped as required";
  if (role === "version")
    return /^int(eger)?$/.test(type) ? undefined : `a version of the type ${column.type.raw}`;
  if (role !== "updated" || database.engine === "postgres") return undefined;
  if (database.engine === "mysql" && !column.onUpdate) return "an update time without ON UPDATE";
  return needsStamp(property) ? "an update time without a default" : undefined;
}

/** On PostgreSQL, all that a migration would do is to add the default that TypeORM insists on. */
export function gainsDefault(property: Property, { database }: OrmProfile): boolean {
  return database.engine === "postgres" && property.role === "updated" && needsStamp(property);
}

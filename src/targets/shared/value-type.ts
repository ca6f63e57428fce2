import type { Property } from "../../model/entity.js";

/** Any JSON value. Kept shallow, because a recursive type is too deep for the ORMs' own mapped types. */
export const jsonType = "object | string | number | boolean";

export function arrayOf(element: string, dimensions = 1): string {
  if (dimensions === 0) return element;
  return (element.includes(" | ") ? `(${element})` : element) + "[]".repeat(dimensions);
}

/**
 * A property's type without null: the user's override, else what the ORM returns, with the enum in place of
 * `string`. Where the ORM returns a set or an array of enums as one string, that stays a string.
 */
export function declaredValueType(property: Property, valueType: string): string {
  if (property.typeOverride) return property.typeOverride.type;
  if (property.enum === undefined) return property.lookupEnum ?? valueType;
  const { name, dimensions } = property.column.type;
  const holdsMany = name === "set" || dimensions !== undefined;
  const pattern = holdsMany ? /^string(?=(\[\])+$)/ : /^string$/;
  return valueType.replace(pattern, () => property.enum ?? "");
}

export function withNull(property: Property, type: string): string {
  return property.nullable && type !== "unknown" ? `${type} | null` : type;
}

// The constants that pick the rows of a subclass or of an association.
import type { Association, Model, ModelStatic } from "sequelize";

export type Values = Record<string, unknown>;

/** What a row must hold to have a target at all, by association. */
export const sourceConditions = new WeakMap<Association, Values>();

/** The models whose default scope picks the rows of a subclass. */
export const subclasses = new WeakSet<ModelStatic<Model>>();

/** Whether the row has these values, though a driver may pad them or give a number as text. */
export function matches(row: Values, values: Values): boolean {
  const textOf = (value: unknown): string =>
    String(typeof value === "boolean" ? Number(value) : value).trimEnd();
  return Object.entries(values).every(([name, value]) => textOf(row[name]) === textOf(value));
}

import { DataTypes, type AbstractDataType, type Model, type ModelStatic } from "sequelize";
import { SqlType } from "./column-types.js";

/** What Sequelize tells a type about the statement that a value is written into. */
export interface WriteOptions {
  field?: { Model?: ModelStatic<Model> };
  timezone?: string;
}

export const zonePattern = /:[\d.]+ ?(Z|[+-][\d:]+)( BC)?$/;

/** Like `DataTypes`, takes milliseconds or a text with a zone for the instant that it names. SQLite stores both. */
export class TimeType extends SqlType<unknown, WriteOptions> {
  override stringify(value: unknown, options: WriteOptions = {}): string {
    const isInstant = Number.isFinite(value) || (typeof value === "string" && zonePattern.test(value));
    const isStorable = options.field?.Model?.sequelize?.getDialect() === "sqlite";
    return super.stringify(isInstant && !isStorable ? new Date(value as string) : value, options);
  }
}

/** A date, as its text. `DataTypes.DATEONLY` would respell it, and make `Invalid date` of `0000-00-00`. */
export function dateType(sql: string): AbstractDataType {
  return new TimeType(sql, (date) => DataTypes.DATEONLY().stringify(date));
}

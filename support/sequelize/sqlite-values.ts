// Reads SQLite's values in the forms that other programs store them in.
import {
  DataTypes,
  literal,
  Op,
  type AbstractDataType,
  type Model,
  type ModelStatic,
  type Sequelize,
} from "sequelize";
import { readNumericTime, readTime, rememberStored, type TimeZone } from "../values/time.js";
import { requireMethods } from "./internals.js";
import { adjustQueries, isAmong, queryPrototype, type Query } from "./queries.js";

interface SqliteQuery extends Query {
  /** Parses a value by the declared type of its column, with parsers that the whole process shares. */
  applyParsers(type: string, value: unknown): unknown;
}

function parseColumns(
  sequelize: Sequelize,
  safeguard: string,
  types: RegExp,
  parse: (value: string | number) => unknown,
): void {
  requireMethods(safeguard, queryPrototype(sequelize), "applyParsers");
  adjustQueries<SqliteQuery>(sequelize, safeguard, (query) => {
    const { applyParsers } = query;
    query.applyParsers = (type, value) =>
      types.test(type) && (typeof value === "string" || typeof value === "number")
        ? parse(value)
        : applyParsers.call(query, type, value);
  });
}

function parseDate(value: string | number, zone: TimeZone): Date {
  if (typeof value === "number") return readNumericTime(value);
  const date = readTime(value, zone);
  const isInWords = Number.isNaN(date.getTime()) && /[a-z]{3}/i.test(value);
  return isInWords ? rememberStored(new Date(value), value) : date;
}

/** Reads dates in each form that SQLite knows. Sequelize reads only DATETIME, and only as it writes it. */
export function readDates(sequelize: Sequelize, zone: TimeZone = "UTC"): void {
  const types = /^(datetime2?|smalldatetime|timestamp(tz)?)\s*(\(|$)/i;
  parseColumns(sequelize, "readDates", types, (value) => parseDate(value, zone));
}

/** Sequelize shows this method each value that it is about to put into a statement. */
interface ValueGenerator {
  validate(value: unknown, field: { type: unknown; fieldName?: string }, ...more: unknown[]): void;
}

/** A `real` may hold text, such as the `''` of an import. Sequelize would read it as `undefined`, and copy it as NaN. */
export function readReals(sequelize: Sequelize): void {
  const special = /^(NaN|-?Infinity)$/;
  const generator = sequelize.getQueryInterface().queryGenerator as ValueGenerator;
  requireMethods("readReals", generator, "validate");
  const { validate } = Object.getPrototypeOf(generator) as ValueGenerator;
  generator.validate = (value, field, ...more) => {
    const isText = typeof value === "string" && Number.isNaN(Number(value)) && !special.test(value);
    if (isText && field.type instanceof DataTypes.REAL)
      throw new TypeError(
        `${field.fieldName} is a real, so "${value}" would be stored as NaN. Give it a number.`,
      );
    validate.call(generator, value, field, ...more);
  };
  parseColumns(sequelize, "readReals", /^(real|float|double)\b/i, (value) =>
    special.test(String(value)) ? Number(value) : value,
  );
}

function parseBoolean(value: string | number): boolean {
  return !/^(0|f|false|n|no|off|)$/i.test(String(value));
}

interface WhereGenerator {
  whereItemQuery(key: unknown, value: unknown, options?: object): string;
  _findField(key: unknown, options: object): { type: unknown; Model: ModelStatic<Model> } | undefined;
}

/** Reads `'t'` and `'f'` as booleans, and has a `where` that asks for `true` or `false` find them. */
export function readBooleans(sequelize: Sequelize, only?: ModelStatic<Model>[]): void {
  parseColumns(sequelize, "readBooleans", /^(bool|boolean|bit)\s*(\(|$)/i, parseBoolean);
  const generator = sequelize.getQueryInterface().queryGenerator as WhereGenerator;
  requireMethods("readBooleans", generator, "whereItemQuery", "_findField");
  const { whereItemQuery } = Object.getPrototypeOf(generator) as WhereGenerator;
  generator.whereItemQuery = (key, value, options = {}) => {
    if (typeof value !== "boolean") return whereItemQuery.call(generator, key, value, options);
    // `save` picks its row without naming the model.
    const isOfSave = typeof key === "string" && "bindParam" in options && !("model" in options);
    const field = generator._findField(key, options);
    const isFlag = isOfSave || (field?.type instanceof DataTypes.BOOLEAN && isAmong(field.Model, only));
    if (!isFlag) return whereItemQuery.call(generator, key, value, options);
    const spellings = value
      ? "(1, 't', 'T', 'true', 'True', 'TRUE')"
      : "(0, 'f', 'F', 'false', 'False', 'FALSE')";
    return whereItemQuery.call(generator, key, { [Op.in]: literal(spellings) }, options);
  };
}

/** A boolean that is written as `'t'` or `'f'`, like the default of its column. */
export function letterBoolean(): AbstractDataType {
  // Under its usual key, Sequelize would replace the type with a new one.
  return Object.assign(DataTypes.BOOLEAN(), {
    key: "LETTER_BOOLEAN",
    toSql: () => "BOOLEAN",
    stringify: (value: unknown) => (value ? "t" : "f"),
  });
}

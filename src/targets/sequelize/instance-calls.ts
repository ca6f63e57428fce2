import type { Engine } from "../../catalog/catalog.js";
import type { Entity, Property } from "../../model/entity.js";
import { call, code, type Code } from "../../render/literal.js";
import { collatedColumns } from "../shared/collated-columns.js";
import { sqliteKind } from "../shared/driver-values.js";
import { isWideDecimal, nullableKeyParts } from "../shared/exact-values.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { jsonType } from "../shared/value-type.js";
import type { MappingContext } from "./context.js";
import { hasPlainKey } from "./plain-keys.js";
import { support } from "./support-module.js";
import { dateTypes } from "./types/sqlite.js";
import { findsRows } from "./types/type-builders.js";
import { typeOf } from "./types/type-of.js";

const sequelize = code("sequelize");

function needsGuardedIncludes(entity: Entity, index: ModelIndex): boolean {
  return entity.navigations.some((navigation) => {
    const target = index.entity(navigation.target);
    if (entity.key.length === 0 || target.key.length === 0 || index.tableParent(target)) return true;
    return navigation.kind !== "many-to-many" && navigation.conditions.length > 0;
  });
}

/** The bytes at which each engine cuts or refuses the alias of a column. */
const aliasLimits: Readonly<Record<Engine, number>> = {
  postgres: 63,
  mysql: 255,
  mssql: 128,
  sqlite: Infinity,
};

/** Whether an alias can pass the limit in an include that is nested eight deep. */
function needsShortAliases({ model }: ModelIndex): boolean {
  const { entities, database } = model;
  const longest = (names: readonly { name: string }[]): number =>
    names.reduce((most, { name }) => Math.max(most, Buffer.byteLength(name)), 0);
  const navigation = longest(entities.flatMap(({ navigations }) => navigations));
  const property = longest(entities.flatMap(({ properties }) => properties));
  // In a subquery, MySQL takes an alias for a column, whose limit is lower.
  const passesInSubquery = database.engine === "mysql" && navigation + property >= 64;
  return (
    navigation > 0 && (8 * (navigation + 1) + property > aliasLimits[database.engine] || passesInSubquery)
  );
}

/** A part of a key that can be 0, false or empty: the database does not count it, and it is no uuid, time or binary. */
function mayBeFalsyKey(property: Property, engine: Engine): boolean {
  const { primary, column } = property;
  if (!primary || column.identity || /^(uuid|uniqueidentifier)$/.test(column.type.name)) return false;
  return /^(number|string|boolean)/.test(typeOf(property, engine).valueType);
}

/** The driver reads these as doubles, so an integer beyond 2^53 in them loses digits. */
function writesRoundedNumbers({ readOnly, properties }: Entity, engine: Engine): boolean {
  const isRounded = (one: Property): boolean =>
    typeOf(one, engine).valueType.includes(jsonType) || isWideDecimal(one.column, engine);
  return !readOnly && properties.some(isRounded);
}

/** The calls that the columns and associations of this schema need. */
function schemaCalls(
  { index, timeZone, refusesDoubtfulWrites }: MappingContext,
  module: ModuleBuilder,
): Code[] {
  const { entities, database } = index.model;
  const properties = entities.flatMap((entity) => entity.properties);
  const has = (engine: Engine, test: (property: Property) => unknown): boolean =>
    database.engine === engine && properties.some(test);
  const hasType = (engine: Engine, ...names: readonly string[]): boolean =>
    has(engine, ({ column }) => names.includes(column.type.name));
  const isTimeKey = (property: Property): boolean =>
    findsRows(property) && typeOf(property, database.engine).valueType === "Date";
  const isLocal = timeZone === "local";
  const hasTimestamps =
    hasType("postgres", "timestamp without time zone", "tsrange") || has("postgres", isTimeKey);
  const needs = [
    [isLocal ? "readTimestampsAsLocal" : "readTimestampsAsUtc", hasTimestamps],
    ["readHstore", hasType("postgres", "hstore")],
    ["readDatetimes", hasType("mysql", "datetime", "timestamp"), timeZone],
    ["readDecimalsAndSets", database.product === "MariaDB" && hasType("mysql", "decimal", "set")],
    ["readDates", hasType("sqlite", ...dateTypes), timeZone],
    ["readBooleans", has("sqlite", ({ column }) => sqliteKind(column.type) === "boolean")],
    ["readReals", has("sqlite", ({ column }) => sqliteKind(column.type) === "real")],
    [
      "readSqlServerTimes",
      hasType("mssql", "date") ||
        has("mssql", isTimeKey) ||
        (isLocal && hasType("mssql", "datetime", "datetime2", "smalldatetime")),
      timeZone,
    ],
    [
      "sendNullsAsLiterals",
      has("mssql", (one) => one.nullable && typeOf(one, "mssql").valueType === "Buffer"),
    ],
    [
      "numberCreatedRows",
      has("mysql", ({ column }) => column.identity) || has("sqlite", ({ column }) => column.identity),
    ],
    ["refuseKeyChanges", properties.some((one) => mayBeFalsyKey(one, database.engine))],
    ["refuseSharedNullKeys", entities.some((entity) => nullableKeyParts(entity).length > 0)],
    [
      "refuseRoundedNumbers",
      refusesDoubtfulWrites && entities.some((one) => writesRoundedNumbers(one, database.engine)),
    ],
    ["guardIncludes", entities.some((entity) => needsGuardedIncludes(entity, index))],
    [
      "keepJoinedRowsApart",
      entities.some(
        (entity) => entity.properties.some(({ joined }) => joined) && !hasPlainKey(entity, index),
      ),
    ],
    // These two come last, so that the others meet the rows with their whole values and names.
    [
      "readBigIntegers",
      has("sqlite", ({ column }) => ["integer", "decimal"].includes(sqliteKind(column.type) ?? "")),
    ],
    ["shortenAliases", needsShortAliases(index)],
  ] as const;
  const calls = needs
    .filter(([, isNeeded]) => isNeeded)
    .map(([name, , zone]) => call(support(name, module), sequelize, isLocal ? zone : undefined));
  const collated = collatedColumns(index, ({ kind }) => kind === "many-to-many");
  return collated.length > 0 ? [...calls, call(support("collateKeys", module), sequelize, collated)] : calls;
}

/** What `guardSkippedRows` is for, without support code. No object then gets its key, even if no row was skipped. */
const skippedRowsHook = code(`sequelize.addHook("beforeBulkCreate", (_rows, options) => {
  // After a skipped row, each object would get the key of another.
  if (options.ignoreDuplicates) options.returning = false;
})`);

/** The calls that prepare the Sequelize instance. `hasSupport` says whether a mapping uses support code. */
export function instanceCalls(context: MappingContext, module: ModuleBuilder, hasSupport: boolean): Code[] {
  const { entities, database } = context.index.model;
  const { refusesDoubtfulWrites } = context;
  const calls = schemaCalls(context, module);
  if (entities.every(({ readOnly }) => readOnly)) return calls;
  // Sequelize has these two faults on any table, so they alone bring no support code.
  const skipsRows = database.engine === "postgres";
  if (refusesDoubtfulWrites && !hasSupport && calls.length === 0) return skipsRows ? [skippedRowsHook] : [];
  return [
    ...(skipsRows ? [call(support("guardSkippedRows", module), sequelize)] : []),
    ...(refusesDoubtfulWrites ? [call(support("refuseIgnoredKeys", module), sequelize)] : []),
    ...calls,
  ];
}

import type { Engine } from "../../catalog/catalog.js";
import { isFilledByDatabase, type Column } from "../../catalog/column.js";
import type { Entity, Property } from "../../model/entity.js";
import { call, code, type Options, type Value } from "../../render/literal.js";
import { sqliteKind } from "../shared/driver-values.js";
import { isUniqueTime } from "../shared/exact-values.js";
import { keyFilling } from "../shared/key-filling.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { MappingContext } from "./context.js";
import {
  constantFor,
  defaultOf,
  dropsMilliseconds,
  ownDefault,
  type DefaultValue,
  type OwnDefault,
} from "./default-value.js";
import { insertSafeguard } from "./insert-calls.js";
import { returnsNoRow } from "./needs/inserts.js";
import { support } from "./support-module.js";
import { uniqueOptions } from "./table-options.js";
import type { Times, TypedColumn } from "./types/attribute-type.js";
import { typeOf } from "./types/type-of.js";

/** Whether one of the entity's safeguards has this date or time written back as it was stored. */
function keepsText({ column }: Property, entity: Entity, { engine, safeguards }: MappingContext): boolean {
  if (engine === "mysql") return safeguards.has("readDatetimes", entity);
  if (engine === "sqlite")
    return safeguards.has(sqliteKind(column.type) === "date" ? "keepDateTexts" : "readDates", entity);
  const reader = engine === "postgres" ? "keepTimeTexts" : "readSqlServerTimes";
  return safeguards.has(reader, entity) && isUniqueTime(column, entity.table, engine);
}

/** The `type` of an attribute. */
export function typeOption(typed: TypedColumn, times: Times, module: ModuleBuilder): Value {
  const { column, enum: enumName } = typed;
  const { engine } = module.index.model.database;
  const isEnum = engine === "mysql" && column.type.name === "enum" && enumName !== undefined;
  const type = isEnum
    ? { code: `DataTypes.ENUM(...${module.enumValues(enumName)})` }
    : typeOf(typed, engine, times);
  if (type.code.startsWith("DataTypes.")) module.imports.value("DataTypes", "sequelize");
  for (const name of ("needs" in type && type.needs) || []) support(name, module);
  return code(type.code);
}

/** Sequelize keeps fields as keys of plain objects, so one like `constructor` goes in quotes, which it takes off. */
export function fieldOption({ name }: Column, attribute: string, engine: Engine): string | undefined {
  if (!(name in Object.prototype)) return name === attribute ? undefined : name;
  return { postgres: `"${name}"`, mysql: `\`${name}\``, sqlite: `\`${name}\``, mssql: `[${name}]` }[engine];
}

function defaultOption(value: DefaultValue | undefined, module: ModuleBuilder): Value | undefined {
  if (value === undefined || "constant" in value) return value?.constant;
  return call(module.imports.value("literal", "sequelize"), value.sql);
}

function ownDefaultOption(own: OwnDefault, module: ModuleBuilder): Value {
  if (own.startsWith("DataTypes.")) module.imports.value("DataTypes", "sequelize");
  return code(own === "thisSecond" ? support(own, module) : own);
}

/** What a new row of the base class of a hierarchy holds, where the config says. */
function ownDiscriminator(
  property: Property,
  { inheritance }: Entity,
  index: ModelIndex,
): DefaultValue | undefined {
  if (inheritance?.strategy !== "table-per-hierarchy" || inheritance.value === undefined) return undefined;
  if (inheritance.discriminator !== property.name) return undefined;
  return { constant: constantFor(property, inheritance.value, index) };
}

function counterOptions({ identity }: Column, engine: Engine): Options {
  const isIdentity = engine === "postgres" && identity !== "serial";
  return { autoIncrement: true, autoIncrementIdentity: isIdentity || undefined };
}

function writeOptions(
  property: Property,
  entity: Entity,
  context: MappingContext,
  module: ModuleBuilder,
): Options {
  const { column, primary, nullable } = property;
  const { engine } = context;
  if (property.role === "computed") return { set: code(support("ignoreWrite", module)) };
  if (property.role === "created" || property.role === "updated") {
    // Sequelize stamps it with the default, if there is one, and may validate before that.
    return {
      defaultValue: dropsMilliseconds(column, engine) ? ownDefaultOption("thisSecond", module) : undefined,
    };
  }
  const own = returnsNoRow(context) && !insertSafeguard(entity, context) && ownDefault(property, engine);
  if (own) return { allowNull: nullable ? undefined : false, defaultValue: ownDefaultOption(own, module) };
  const firstVersion = property.role === "version" ? { constant: 0 } : undefined;
  const given = column.generated ? undefined : (defaultOf(property, entity, engine) ?? firstVersion);
  // Where an INSERT returns nothing, the SQL would stay on the row as its key. A safeguard works it out.
  const isWorkedOut = primary && given && "sql" in given && returnsNoRow(context);
  const value = ownDiscriminator(property, entity, module.index) ?? (isWorkedOut ? undefined : given);
  const byTrigger = primary && engine !== "mssql" && keyFilling(entity.table, column) === "trigger";
  const isLeftOut = value === undefined && !nullable && (isFilledByDatabase(column) || byTrigger);
  return {
    allowNull: nullable || isLeftOut ? undefined : false,
    // Sequelize would send null for a key that has no default.
    defaultValue: isLeftOut && primary ? code("() => undefined") : defaultOption(value, module),
    set: column.generated && code(support("ignoreWrite", module)),
  };
}

/** Sequelize checks even its own `ENUM` only under `typeValidation`. */
function labelCheck({ enum: name, column: { type } }: Property, module: ModuleBuilder): Options | undefined {
  const holdsOneLabel = type.name !== "set" && type.dimensions === undefined;
  return name !== undefined && holdsOneLabel ? { isIn: [code(module.enumValues(name))] } : undefined;
}

/** The attributes for `init`, for these properties of the entity's table. */
export function attributeOptions(
  entity: Entity,
  properties: readonly Property[],
  context: MappingContext,
  module: ModuleBuilder,
): Options {
  // A model may have only one.
  const counters = entity.properties.filter(({ column }) => column.identity);
  const counter = counters.find(({ primary }) => primary) ?? counters[0];
  const uniqueKeys = uniqueOptions(entity.table, module.index.model.database);
  const entries = properties.map((property) => {
    const { name, column, primary } = property;
    const type = typeOption(
      property,
      { zone: context.timeZone, keepsText: keepsText(property, entity, context) },
      module,
    );
    const writes = (): Options =>
      property === counter
        ? counterOptions(column, context.engine)
        : writeOptions(property, entity, context, module);
    const options = {
      field: fieldOption(column, name, context.engine),
      primaryKey: primary || undefined,
      ...(!entity.readOnly && writes()),
      unique: entity.readOnly ? undefined : uniqueKeys.get(column.name),
      validate: context.validatesEnums && !entity.readOnly ? labelCheck(property, module) : undefined,
      ...property.options,
    };
    const isPlain = Object.values(options).every((option) => option === undefined);
    return [name, isPlain ? type : { type, ...options }] as const;
  });
  return Object.fromEntries(entries);
}

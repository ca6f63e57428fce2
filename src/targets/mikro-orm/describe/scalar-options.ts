import { canBeNull } from "../../../catalog/column.js";
import type { Entity, Property } from "../../../model/entity.js";
import { specifierOf } from "../../../render/imports.js";
import { code, literal, type Code, type Options } from "../../../render/literal.js";
import { keyFilling } from "../../shared/key-filling.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { unless } from "../../shared/statements.js";
import { formula, type Sql } from "../formula.js";
import { isFilledBeforeInsert } from "../key-sources.js";
import { defaultFieldName, isUsableColumnName, schemaOf } from "../names.js";
import type { Plan } from "../plan/plan.js";
import { columnTypesFile } from "../print/column-types-module.js";
import type { OrmProfile } from "../orm-profile.js";
import { isNumbered, type MappedType } from "../types/mapped-type.js";
import { columnOptions, ignoredChanges, isDefaultMisread, sendsDefaults } from "./column-options.js";
import { constantFor } from "./key-hook.js";
import { roleOptions } from "./settings.js";

export interface Scalar {
  readonly entity: Entity;
  readonly property: Property;
  readonly type: MappedType;
  /**
   * A `getter` shows a column that a relation writes, and a `foreign-key` holds a copy of one. A `formula` reads a
   * column that MikroORM cannot write.
   */
  readonly role: "written" | "read-only" | "getter" | "foreign-key" | "formula";
  readonly isEnum: boolean;
  readonly isKey: boolean;
}

/** The name that a column is selected under: its own, or one that MikroORM can use. */
export function selectedName({ name, column }: Property, orm: OrmProfile): string {
  return isUsableColumnName(column.name, orm) ? column.name : `${defaultFieldName(name)}_column`;
}

/** The column with any cast that its type is read through. */
export function selectSql(column: Sql[number], { type }: MappedType): Sql {
  const around = (typeof type === "string" ? undefined : type.select) ?? "%";
  return around.split(/(%)/).map((part) => (part === "%" ? column : part));
}

export function isDiscriminator({ inheritance }: Entity, { name }: Property): boolean {
  return inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator === name;
}

function typeOption(
  { type: { type, isEnum, details, valueType }, role }: Scalar,
  module: ModuleBuilder,
): Options[string] {
  if (typeof type === "string") return isEnum && !details ? undefined : type;
  // MikroORM would put the type's own SQL in the place of the formula.
  if (role === "formula" && type.select) return valueType === "string" ? valueType : "unknown";
  return code(module.imports.value(type.name, specifierOf(columnTypesFile)));
}

function enumOptions({ entity, property }: Scalar, { database }: OrmProfile, module: ModuleBuilder): Options {
  const { enum: native, values } = property.column.type;
  const isAtHome = native && !schemaOf(native, database) && !schemaOf(entity.table, database);
  return {
    items: property.enum === undefined ? values : [code(`...${module.enumValues(property.enum)}`)],
    nativeEnumName: native && (isAtHome ? native.name : `${native.schema}.${native.name}`),
  };
}

/** Whether MikroORM reads another type than the column has, and would take that for a change. */
function isRespelled({ property, type: mapped, isEnum }: Scalar, { database }: OrmProfile): boolean {
  const { type } = property.column;
  if (database.engine === "mysql")
    return type.name === "uuid" || (type.displayWidth === 1 && mapped.valueType === "number");
  if (database.engine !== "postgres" || (type.enum && !type.domain)) return false;
  if (isEnum && !mapped.isEnum) return type.name !== "text";
  if (type.domain || (type.scale ?? 0) < 0) return true;
  const isSized = type.length !== undefined || type.precision !== undefined;
  return isSized ? type.dimensions !== undefined : /["(.]/.test(type.raw);
}

/** A constant default that the object must have before the insert, and that the option `default` does not give it. */
function initialValue({ entity, property, type: { valueType } }: Scalar, plan: Plan): Code | undefined {
  const { default: initial } = property.column;
  if (initial?.kind !== "literal" || !/^(string|number|bigint|boolean)$/.test(valueType)) return undefined;
  const isSent = valueType === "bigint" && sendsDefaults(plan.orm) && /^-?\d+$/.test(initial.value);
  if (!isSent && !isFilledBeforeInsert(entity, property.column, plan)) return undefined;
  return code(`() => ${literal(constantFor(property, initial.value, plan))}`);
}

function writingOptions(scalar: Scalar, plan: Plan): Options[] {
  const { keys, orm } = plan;
  const { entity, property, type, isKey } = scalar;
  const { column } = property;
  // MikroORM takes a numeric key for one that the database numbers, and on MySQL for unsigned.
  const isMysql = orm.database.engine === "mysql";
  const isNumeric = /^(number|bigint)$/.test(type.valueType) || (isMysql && column.type.name === "decimal");
  const isNumericKey = isKey && isNumeric;
  const isSigned = isNumericKey && isMysql && !column.type.unsigned;
  return [
    isSigned ? { unsigned: false } : {},
    {
      autoincrement: unless(isNumbered(column, orm.database), isNumericKey && keys.of(entity).length === 1),
    },
    columnOptions(column, type, orm),
    { onCreate: initialValue(scalar, plan) },
    // With a default of any kind MikroORM lets the key be left out.
    isKey && !column.default && keyFilling(entity.table, column) === "trigger" ? { defaultRaw: "null" } : {},
    {
      ignoreSchemaChanges: ignoredChanges(isRespelled(scalar, orm), isDefaultMisread(column, orm)),
      index: isDiscriminator(entity, property) ? false : undefined,
    },
  ];
}

function optionsOfRole(scalar: Scalar, plan: Plan, module: ModuleBuilder): Options[] {
  const { property, type, role, isKey } = scalar;
  const selecting = (): Options => ({ formula: formula(selectSql(property, type), plan.orm, module) });
  if (role === "getter") {
    // MikroORM 7 leaves a column out of a join if a property of that name is merely not persisted.
    const hidesColumn =
      plan.orm.major > 6 && scalar.entity.table.columns.some(({ name }) => name === property.name);
    return [
      { length: undefined, unsigned: undefined },
      hidesColumn ? selecting() : { persist: false },
      { getter: true },
    ];
  }
  if (role === "foreign-key") {
    // MikroORM 7 leaves out a property that is merely not persisted when it fills in a reference.
    return [
      { length: undefined, unsigned: undefined },
      plan.orm.major > 6 ? selecting() : { persist: false },
    ];
  }
  const nullability = { nullable: (canBeNull(property.column) && !isKey) || undefined };
  if (role === "written")
    return [nullability, ...writingOptions(scalar, plan), roleOptions(scalar.entity, property, plan, module)];
  return role === "formula" ? [nullability, selecting()] : [nullability];
}

export function scalarOptions(scalar: Scalar, plan: Plan, module: ModuleBuilder): Options {
  const { property, type, isEnum } = scalar;
  const fieldName = unless(selectedName(property, plan.orm), defaultFieldName(property.name));
  // Several times faster than spreading, and this runs for every column.
  return Object.assign(
    { type: typeOption(scalar, module), fieldName },
    type.details,
    isEnum ? enumOptions(scalar, plan.orm, module) : undefined,
    ...optionsOfRole(scalar, plan, module),
    property.hidden && { lazy: plan.keys.of(scalar.entity).length > 0 || undefined, hidden: true },
    property.options,
  );
}

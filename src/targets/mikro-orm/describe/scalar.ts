import { canBeNull, isFilledByDatabase } from "../../../catalog/column.js";
import type { Entity, Property } from "../../../model/entity.js";
import { specifierOf } from "../../../render/imports.js";
import { code, type Options, type Value } from "../../../render/literal.js";
import { scalarProperty } from "../../shared/entity-class.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { jsonType } from "../../shared/value-type.js";
import { formula, type Sql } from "../formula.js";
import { defaultFieldName, isUsableColumnName, schemaOf } from "../names.js";
import type { Plan } from "../plan/plan.js";
import { columnTypesFile } from "../print/column-types-module.js";
import { corePackage, type Setting } from "../setting.js";
import { keyPartType, wideIntegerType } from "../types/custom-types.js";
import { isNumbered, unless, type MappedType } from "../types/mapped-type.js";
import { typeOf } from "../types/type-of.js";
import { columnOptions } from "./column-options.js";
import type { Member } from "./member.js";

const noSize = { length: undefined, unsigned: undefined, ignoreSchemaChanges: undefined };

/** What one entity's scalars have in common. */
export interface ScalarContext {
  readonly entity: Entity;
  readonly plan: Plan;
  /** The columns whose check the mapping gives as an enum. */
  readonly checkedEnums: ReadonlySet<string>;
  /** The properties that a hook fills. */
  readonly filled: ReadonlySet<Property>;
}

/** The name that a column is selected under: its own, or one that MikroORM can use. */
export function selectedName({ name, column }: Property, setting: Setting): string {
  if (isUsableColumnName(column.name, setting)) return column.name;
  return `${defaultFieldName(name)}_column`;
}

/** The column with any cast that its type is read through. */
export function selectSql(column: Sql[number], { type }: MappedType): Sql {
  const around = (typeof type === "string" ? undefined : type.select) ?? "%";
  return around.split(/(%)/).map((part) => (part === "%" ? column : part));
}

export function typeOption({ type }: MappedType, module: ModuleBuilder): Value {
  return typeof type === "string"
    ? type
    : code(module.imports.value(type.name, specifierOf(columnTypesFile)));
}

function enumOptions(property: Property, { entity, plan }: ScalarContext, module: ModuleBuilder): Options {
  const { enum: native, values } = property.column.type;
  const { database } = plan.setting;
  const isAtHome = native && !schemaOf(native, database) && !schemaOf(entity.table, database);
  return {
    items: property.enum === undefined ? values : [code(`...${module.enumValues(property.enum)}`)],
    nativeEnumName: native && (isAtHome ? native.name : `${native.schema}.${native.name}`),
  };
}

/** MikroORM takes a numeric key for one that the database numbers, and on MySQL for unsigned. */
function keyOptions(
  { column, primary }: Property,
  type: MappedType,
  { entity, plan }: ScalarContext,
): Options {
  const isNumeric = primary && /^(number|bigint)$/.test(type.valueType);
  const isTakenForNumbered = isNumeric && plan.keys.of(entity).length === 1;
  const isSigned = isNumeric && plan.setting.database.engine === "mysql" && !column.type.unsigned;
  return {
    autoincrement: unless(isNumbered(column), isTakenForNumbered),
    ...(isSigned && { unsigned: false }),
  };
}

/** Whether MikroORM reads another type from PostgreSQL than the column has, and would take that for a change. */
function isRespelled({ column: { type } }: Property, isCheckedEnum: boolean, { database }: Setting): boolean {
  if (database.engine !== "postgres" || (type.enum && !type.domain)) return false;
  if (isCheckedEnum) return type.name !== "text";
  const isSized = type.length !== undefined || type.precision !== undefined;
  const isForeign = /["(.]/.test(type.raw) && !isSized;
  const hasOddScale = (type.scale ?? 0) < 0;
  return type.domain !== undefined || isForeign || hasOddScale || (isSized && type.dimensions !== undefined);
}

function typeIn({ setting, keyParts, mirrors }: Plan, property: Property): MappedType {
  const type = typeOf(property, setting.database);
  // The cast would also change what the relation reads from the column.
  if (type.type === wideIntegerType && mirrors.has(property)) return { ...type, type: "bigint" };
  const comesAsNumber = type.type === "bigint" && /mysql|sqlite/.test(setting.database.engine);
  return comesAsNumber && keyParts.has(property) && !mirrors.has(property)
    ? { ...type, type: keyPartType, details: { columnType: "bigint", ...type.details } }
    : type;
}

export function describeScalar(property: Property, context: ScalarContext): Member {
  const { entity, plan } = context;
  const { name, column } = property;
  const { setting } = plan;
  const type = typeIn(plan, property);
  const key = plan.keys.of(entity);
  const isVirtual = key.length === 0;
  const isMirror = plan.mirrors.has(property) && !isVirtual;
  const isUnwritable =
    !isUsableColumnName(column.name, setting) || (column.generated && !column.generated.expression);
  const isFormula = Boolean(isUnwritable) && !isVirtual && !property.primary;
  const isReadOnly = entity.readOnly || isVirtual || isMirror || isFormula;
  const isEnum = type.isEnum === true || (!isReadOnly && context.checkedEnums.has(column.name));
  const { inheritance } = entity;
  const isDiscriminator =
    inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator === name;
  const keyPosition = isMirror || !key.includes(property) ? undefined : key.indexOf(property);

  function options(module: ModuleBuilder): Options {
    const reading = {
      type: type.isEnum && !type.details ? undefined : typeOption(type, module),
      fieldName: unless(selectedName(property, setting), defaultFieldName(name)),
      ...type.details,
      ...(isEnum && enumOptions(property, context, module)),
      ignoreSchemaChanges: isRespelled(property, isEnum && !type.isEnum, setting) ? ["type"] : undefined,
    };
    const selecting = (): Options => ({ formula: formula(selectSql(property, type), setting, module) });
    // MikroORM 7 leaves out a property that is merely not persisted when it fills in a reference.
    if (isMirror) return { ...reading, ...noSize, ...(setting.major > 6 ? selecting() : { persist: false }) };
    const nullable = (canBeNull(column) && keyPosition === undefined) || undefined;
    if (isFormula) {
      // MikroORM would put a custom type's SQL in the place of the formula.
      const plain = typeof type.type !== "string" && type.type.select && { type: type.valueType };
      return {
        ...reading,
        ...plain,
        nullable,
        ...selecting(),
      };
    }
    if (isReadOnly) return { ...reading, nullable };
    return {
      ...reading,
      ...keyOptions(property, type, context),
      nullable,
      ...columnOptions(column, type, setting),
      index: isDiscriminator ? false : undefined,
    };
  }

  const isFilled = isFilledByDatabase(column) || isDiscriminator || isFormula || context.filled.has(property);
  const needsMark =
    isFilled && !property.nullable && keyPosition === undefined && !entity.readOnly && !isVirtual;
  return {
    name,
    kind: isEnum ? "enum" : "scalar",
    property,
    customType: typeof type.type === "string" ? undefined : type.type,
    keyPosition,
    options,
    declaration(module) {
      // MikroORM never writes an identity column outside the key.
      const isFixed =
        isReadOnly || (!property.primary && /^(always|by-default)$/.test(column.identity ?? ""));
      const plain = scalarProperty(property, type.valueType, module, isFixed);
      // An object literal does not fit `Opt<object>`.
      const isLoose = needsMark && plain.type === jsonType;
      if (isMirror || isLoose) return { ...plain, hasExclamationToken: false, hasQuestionToken: true };
      return needsMark
        ? { ...plain, type: `${module.imports.type("Opt", corePackage)}<${plain.type}>` }
        : plain;
    },
  };
}

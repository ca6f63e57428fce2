import { isFilledByDatabase } from "../../catalog/column.js";
import type { BaseClass, Entity, Property } from "../../model/entity.js";
import { specifierOf } from "../../render/imports.js";
import { literal } from "../../render/literal.js";
import type { ClassStructure, PropertyStructure, SourceModule } from "../../render/source-module.js";
import { entityClass, navigationProperty, scalarProperty } from "../shared/entity-class.js";
import type { ModelIndex } from "../shared/model-index.js";
import { enumsFile, ModuleBuilder } from "../shared/module-builder.js";
import { methodType } from "./association-methods.js";
import { constantFor } from "./default-value.js";
import { isLeftToTrigger } from "./needs/inserts.js";
import { isComparedInSql, picksByPartOfKey } from "./needs/associations.js";
import type { NamedAssociation } from "./name-associations.js";
import type { Mapping, MappingContext } from "./context.js";
import { isComputed, isFilledBySequelize } from "./roles.js";
import { typeOf } from "./types/type-of.js";

function ormType(module: ModuleBuilder, name: string, ...args: readonly string[]): string {
  module.imports.type(name, "sequelize");
  return args.length === 0 ? name : `${name}<${args.join(", ")}>`;
}

function attributeField(property: Property, module: ModuleBuilder, entity?: Entity): PropertyStructure {
  const { column } = property;
  const { valueType } = typeOf(property, module.index.model.database.engine);
  const field = scalarProperty(property, valueType, module, entity?.readOnly);
  const inheritance = entity?.inheritance;
  const isDiscriminator =
    inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator === property.name;
  // What can be null, or is unknown, may be left out as it is.
  const byTrigger = entity !== undefined && isLeftToTrigger(property, entity, module.index.model.database);
  const isFilled = isFilledByDatabase(column) || isFilledBySequelize(property) || isComputed(property);
  const mayBeLeftOut = (isDiscriminator || byTrigger || isFilled) && !property.nullable;
  const isBranded = mayBeLeftOut && !entity?.readOnly && field.type !== "unknown";
  // With a brand on it, `object` alone would refuse every object literal for its excess properties.
  const open = String(field.type).replace(/^object(?= \||$)/, "Record<string, unknown> | object");
  const type = isBranded ? ormType(module, "CreationOptional", open) : field.type;
  const { name, hasQuestionToken, isReadonly, docs } = field;
  return { name, type, hasDeclareKeyword: true, hasQuestionToken, isReadonly, docs };
}

function typeOfConstant(property: Property, value: string | number | boolean, module: ModuleBuilder): string {
  const name = property.enum ?? property.lookupEnum;
  const member = name && module.index.enum(name).members?.find((one) => String(one.value) === String(value));
  if (!member) return literal(value);
  return `${module.imports.type(name, specifierOf(enumsFile))}.${member.name}`;
}

/** A subclass narrows the discriminator to its own value. */
function discriminatorFields(entity: Entity, module: ModuleBuilder): PropertyStructure[] {
  const { inheritance } = entity;
  const root = module.index.tableParent(entity);
  if (inheritance?.strategy !== "table-per-hierarchy" || inheritance.value === undefined) return [];
  const property = root?.properties.find(({ name }) => name === inheritance.discriminator);
  if (!property || property.typeOverride || property.column.type.name.match(/^n?char(acter)?$/)) return [];
  const value = typeOfConstant(property, constantFor(property, inheritance.value, module.index), module);
  return [{ name: property.name, hasDeclareKeyword: true, type: ormType(module, "CreationOptional", value) }];
}

function associationFields(
  association: NamedAssociation,
  context: MappingContext,
  module: ModuleBuilder,
): PropertyStructure[] {
  const isHarmful = picksByPartOfKey(association, context.index) && !isComparedInSql(association, context);
  const methods = association.methods.filter(
    ({ verb }) => !(isHarmful && ["set", "add", "remove"].includes(verb)),
  );
  const field = navigationProperty(association.navigation, module);
  const type = ormType(module, "NonAttribute", String(field.type));
  return [
    { name: field.name, type, hasDeclareKeyword: true, hasQuestionToken: true, leadingTrivia: "\n" },
    ...methods.map((method) => {
      const [mixin, args] = methodType(method, association, module.index);
      return { name: method.name, hasDeclareKeyword: true, type: ormType(module, mixin, ...args) };
    }),
  ];
}

function creationAttributes(entity: Entity, module: ModuleBuilder): string {
  if (entity.readOnly) return "never";
  const computed = entity.properties.filter(isComputed).map(({ name }) => `"${name}"`);
  const omitted = computed.length === 0 ? [] : [`{ omit: ${computed.join(" | ")} }`];
  return ormType(module, "InferCreationAttributes", entity.name, ...omitted);
}

/** The base class of a hierarchy is told the attributes of a subclass, for `Model` to know them too. */
function heritageOf(
  entity: Entity,
  module: ModuleBuilder,
): Pick<ClassStructure, "extends" | "typeParameters"> {
  const parent = module.index.tableParent(entity);
  if (parent && entity.inheritance?.strategy === "table-per-hierarchy") {
    // With its narrower discriminator among them, it could not stand for the base class.
    const own = ormType(
      module,
      "InferAttributes",
      entity.name,
      `{ omit: "${entity.inheritance.discriminator}" }`,
    );
    return { extends: `${module.classValue(parent.name)}<${own}>` };
  }
  const attributes = ormType(module, "InferAttributes", entity.name);
  const base = entity.baseClass
    ? module.classValue(entity.baseClass)
    : module.imports.value("Model", "sequelize");
  const creation = creationAttributes(entity, module);
  if (module.index.tableFamily(entity).length === 1)
    return { extends: `${base}<${attributes}, ${creation}>` };
  return {
    typeParameters: ["TSubclass extends object = object"],
    extends: `${base}<${attributes} & TSubclass, ${creation} & Partial<TSubclass>>`,
  };
}

/** `customer.ts`. Its fields are only declared, so that they do not hide the accessors that Sequelize adds. */
export function classModule({ entity, associations }: Mapping, context: MappingContext): SourceModule {
  const module = new ModuleBuilder(context.index, entity.fileName);
  const own = entity.properties.filter(({ inherited }) => !inherited);
  const structure = entityClass(entity, module, [
    ...discriminatorFields(entity, module),
    ...own.map((property) => attributeField(property, module, entity)),
    ...associations.flatMap((association) => associationFields(association, context, module)),
  ]);
  const getAccessors = structure.getAccessors?.map((getter) => ({
    ...getter,
    returnType: ormType(module, "NonAttribute", String(getter.returnType)),
  }));
  return module.finish(
    "entity",
    [{ class: { ...structure, ...heritageOf(entity, module), getAccessors } }],
    entity.name,
  );
}

export function abstractClassModule(
  { name, fileName, properties }: BaseClass,
  index: ModelIndex,
): SourceModule {
  const module = new ModuleBuilder(index, fileName);
  const structure = {
    name,
    isExported: true,
    isAbstract: true,
    typeParameters: ["TAttributes extends object", "TCreationAttributes extends object"],
    extends: `${module.imports.value("Model", "sequelize")}<TAttributes, TCreationAttributes>`,
    properties: properties.map((property) => attributeField(property, module)),
  };
  return module.finish("entity", [{ class: structure }], name);
}

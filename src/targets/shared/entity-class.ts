import { addTo } from "../../collections/maps.js";
import type { BaseClass, Entity, Property } from "../../model/entity.js";
import { isCollection, type Navigation } from "../../model/navigation.js";
import { docs } from "../../render/comment.js";
import type { ClassStructure, PropertyStructure, SourceModule } from "../../render/source-module.js";
import { accessorGetters } from "./accessors.js";
import type { ModelIndex } from "./model-index.js";
import { ModuleBuilder } from "./module-builder.js";

/** `name!: Type`, given what the ORM returns for the column. What cannot be written is `readonly`, and what is hidden is optional. */
export function scalarProperty(
  property: Property,
  valueType: string,
  module: ModuleBuilder,
  readOnly = false,
): PropertyStructure {
  const isComputed = property.column.generated !== undefined || property.role === "computed";
  return {
    name: property.name,
    type: module.propertyType(property, valueType),
    ...(property.hidden ? { hasQuestionToken: true } : { hasExclamationToken: true }),
    isReadonly: readOnly || isComputed || undefined,
    docs: docs(property.column.comment),
  };
}

/** `name?: Type`, which is there once it is loaded. `wrap` puts the ORM's own type around a single target. */
export function navigationProperty(
  navigation: Navigation,
  module: ModuleBuilder,
  wrap: (target: string) => string = (target) => target,
): PropertyStructure {
  const target = module.classType(navigation.target);
  const required = navigation.kind !== "many-to-many" && navigation.required;
  const type = isCollection(navigation) ? `${target}[]` : wrap(target) + (required ? "" : " | null");
  return { name: navigation.name, type, hasQuestionToken: true };
}

/** The class of an entity around these properties: its comment, what it extends and its accessors. */
export function entityClass(
  entity: Entity,
  module: ModuleBuilder,
  properties: PropertyStructure[],
): ClassStructure {
  const tableParent = module.index.tableParent(entity);
  const parent = tableParent?.name ?? entity.baseClass;
  return {
    name: entity.name,
    isExported: true,
    docs: tableParent ? undefined : docs(entity.table.comment),
    extends: parent && module.classValue(parent),
    properties,
    getAccessors: accessorGetters(entity, module),
  };
}

/** The file of an abstract base class. */
export function baseClassModule(
  index: ModelIndex,
  { name, fileName, properties }: BaseClass,
  member: (property: Property, module: ModuleBuilder) => PropertyStructure,
): SourceModule {
  const module = new ModuleBuilder(index, fileName);
  const members = properties.map((property) => member(property, module));
  return module.finish(
    "entity",
    [{ class: { name, isExported: true, isAbstract: true, properties: members } }],
    name,
  );
}

/** For a property of a base class, how each entity that extends the class maps it. */
export function inheritedMappings<Member extends { readonly property?: Property }>(
  classes: readonly (readonly [Entity, readonly Member[]])[],
): (baseClass: string | undefined, property: Property) => readonly Member[] {
  const mappings = new Map<string, Member[]>();
  for (const [{ baseClass }, members] of classes) {
    for (const member of members) {
      if (member.property?.inherited) addTo(mappings, `${baseClass}.${member.property.name}`, member);
    }
  }
  return (baseClass, { name }) => mappings.get(`${baseClass}.${name}`) ?? [];
}

/** An inherited property that the entity maps itself, because the tables do not have it alike. */
export function redeclared(structure: PropertyStructure, property: Property | undefined): PropertyStructure {
  return property?.inherited
    ? { ...structure, hasDeclareKeyword: true, hasExclamationToken: false }
    : structure;
}

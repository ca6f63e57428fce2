import type { Entity } from "../../model/entity.js";
import type { ModelIndex } from "../shared/model-index.js";
import { conditionsOn, onlyPair, upperFirst, type Association, type AssociationKind } from "./association.js";

/** One of the methods that Sequelize adds for an association. */
export interface Method {
  readonly name: string;
  readonly verb: "get" | "count" | "has" | "set" | "add" | "remove" | "create";
  /** Named after the whole list, not after one row of it. */
  readonly plural: boolean;
}

export const singleVerbs = ["get", "set", "create"] as const;
export const rowVerbs = ["has", "add", "remove", "create"] as const;
export const listVerbs = ["get", "count", "has", "set", "add", "remove"] as const;

export function isList(kind: AssociationKind): boolean {
  return kind === "HasMany" || kind === "BelongsToMany";
}

export function methodsNamed(verbs: readonly Method["verb"][], noun: string, plural: boolean): Method[] {
  const ending = upperFirst(noun);
  return verbs.map((verb) => ({ name: verb + ending, verb, plural }));
}

function mixinOf(kind: AssociationKind, { verb, plural }: Method): string {
  return `${kind}${upperFirst(verb)}Association${plural ? "s" : ""}Mixin`;
}

function methodsOf(kind: AssociationKind, alias: string, singular: string): Method[] {
  if (!isList(kind)) return methodsNamed(singleVerbs, alias, false);
  return [...methodsNamed(listVerbs, alias, true), ...methodsNamed(rowVerbs, singular, false)];
}

export const mixinTypes = (["BelongsTo", "HasOne", "HasMany", "BelongsToMany"] as const).flatMap((kind) =>
  methodsOf(kind, "", "").map((method) => mixinOf(kind, method)),
);

function keyOf(entity: Entity, index: ModelIndex): readonly string[] {
  return index.rootOf(entity).key;
}

/** Leaves out what would write to a read-only entity, or pick rows that have no key. */
function works({ verb }: Method, association: Association, index: ModelIndex): boolean {
  const { navigation, kind, source, target } = association;
  if (verb === "get") return true;
  if (verb === "count" || verb === "has") return keyOf(target, index).length > 0;
  if (verb === "create" && target.readOnly) return false;
  if (navigation.kind === "many-to-many") {
    return navigation.linkEntity === undefined || !index.entity(navigation.linkEntity).readOnly;
  }
  if (kind === "BelongsTo") return !source.readOnly;
  return !target.readOnly;
}

/** The methods of the association that do what their names say. */
export function workingMethods(association: Association, index: ModelIndex): Method[] {
  const { kind, navigation, singular } = association;
  return methodsOf(kind, navigation.name, singular).filter((method) => works(method, association, index));
}

/** What may stand for a row, and what for its key. `never` rules out the one that Sequelize would mishandle. */
function rowArguments({ verb }: Method, association: Association, index: ModelIndex): string[] {
  const { navigation, kind, target } = association;
  const key = keyOf(target, index);
  const typeOfKey = (name: string): string => `${target.name}["${name}"]`;
  const ownKey = key.length === 1 ? key[0] : undefined;
  if (navigation.kind === "many-to-many") {
    const { targetProperty, targetColumn } = onlyPair(navigation.far);
    const isOwnKey = targetProperty === ownKey;
    if (verb !== "has") return [target.name, isOwnKey ? typeOfKey(targetProperty) : "never"];
    // For an instance, it looks for the attribute's name among the names of the key's columns.
    return [isOwnKey && targetProperty === targetColumn ? target.name : "never", typeOfKey(targetProperty)];
  }
  const row = isList(kind) || navigation.required ? target.name : `${target.name} | null`;
  const given = kind === "BelongsTo" ? onlyPair(navigation).targetProperty : ownKey;
  return [row, given === undefined ? "never" : typeOfKey(given)];
}

/** The attributes of the target that `create` fills in itself. */
function filledAttributes({ navigation, kind, target }: Association, index: ModelIndex): string[] {
  if (navigation.kind === "many-to-many") return [];
  const constants = conditionsOn("target", navigation).map(({ property }) => property);
  if (kind === "BelongsTo") return constants;
  const { targetProperty, targetColumn } = onlyPair(navigation);
  return index.propertyOfColumn(target, targetColumn)?.column.generated
    ? constants
    : [targetProperty, ...constants];
}

/** Sequelize's type for the method, and its type arguments. */
export function methodType(method: Method, association: Association, index: ModelIndex): [string, string[]] {
  const { navigation, kind, target } = association;
  const mixin = mixinOf(kind, method);
  if (method.verb === "count") return [mixin, []];
  if (method.verb === "get") {
    const isCertain = isList(kind) || (navigation.kind !== "many-to-many" && navigation.required);
    return [mixin, [isCertain ? target.name : `${target.name} | null`]];
  }
  if (method.verb !== "create") return [mixin, rowArguments(method, association, index)];
  const filled = filledAttributes(association, index).map((name) => `"${name}"`);
  // Of Sequelize's types, only this one can leave attributes out.
  return filled.length === 0
    ? [mixin, [target.name]]
    : ["HasManyCreateAssociationMixin", [target.name, filled.join(" | ")]];
}

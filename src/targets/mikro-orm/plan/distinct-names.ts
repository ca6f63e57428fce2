import { warning, type Warning } from "../../../diagnostics/warning.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { isCollection, type Accessor, type Navigation } from "../../../model/navigation.js";
import { ModelIndex } from "../../shared/model-index.js";
import { typeOf } from "../types/type-of.js";

/** The new name of a member of a class. */
type Rename = (className: string, member: string) => string;

/** A member, the kind of function that MikroORM compiles for it, and what that does, if there is one. */
type Compiled = [name: string, kind: string, job: string | undefined];

/** MikroORM names the functions that it compiles after a property, with `_` for each letter that is not ASCII. */
function compiledName(name: string): string {
  return name.replace(/\W/g, "_");
}

/** What converts the column's values, if anything does. */
function converterOf(property: Property | undefined, { database }: Model): string | undefined {
  if (!property) return undefined;
  const { type, details } = typeOf(property, database);
  if (typeof type !== "string") return type.name;
  const isText = /^(string|text|character|uuid|enum|time)$/.test(type) && database.engine !== "mssql";
  const isPlain = isText || /^(integer|(tiny|small|medium)int|boolean|datetime)$/.test(type);
  return isPlain ? undefined : `${type} ${details?.["columnType"]}`;
}

function functionsOf(entity: Entity, index: ModelIndex): Compiled[] {
  const { model } = index;
  return [
    ...entity.properties.map((one): Compiled => [one.name, "value", converterOf(one, model)]),
    ...entity.navigations.map((one): Compiled => {
      if (one.kind === "many-to-many" || isCollection(one)) return [one.name, "items", one.name];
      return [
        one.name,
        "value",
        converterOf(index.propertyOfColumn(entity, one.columns[0]?.column ?? ""), model),
      ];
    }),
  ];
}

/** By old name, for the members of a table's classes that would share a function. */
function newNames(family: readonly Entity[], index: ModelIndex): Map<string, string> {
  const all = family.flatMap(({ properties, navigations, accessors }) => [
    ...properties,
    ...navigations,
    ...accessors,
  ]);
  const renamed = new Map<string, string>();
  if (all.every(({ name }) => /^\w+$/.test(name))) return renamed;
  const taken = new Set(all.map(({ name }) => name));
  const jobs = new Map<string, string>();
  for (const [name, kind, job] of family.flatMap((entity) => functionsOf(entity, index))) {
    if (job === undefined || renamed.has(name)) continue;
    const fits = (one: string): boolean =>
      (jobs.get(`${kind} ${compiledName(one)}`) ?? job) === job && (one === name || !taken.has(one));
    let free = name;
    for (let number = 2; !fits(free); number++) free = name + number;
    jobs.set(`${kind} ${compiledName(free)}`, job);
    taken.add(free);
    if (free !== name) renamed.set(name, free);
  }
  return renamed;
}

function renamedNavigation(navigation: Navigation, own: string, rename: Rename): Navigation {
  const { name, target, inverse } = navigation;
  const names = { name: rename(own, name), inverse: inverse && rename(target, inverse) };
  if (navigation.kind === "many-to-many") return { ...navigation, ...names };
  const columns = navigation.columns.map((pair) => ({
    ...pair,
    property: rename(own, pair.property),
    targetProperty: rename(target, pair.targetProperty),
  }));
  const conditions = navigation.conditions.map((one) => ({
    ...one,
    property: rename((one.on === "dependent") === navigation.owner ? own : target, one.property),
  }));
  return { ...navigation, ...names, columns, conditions };
}

function renamedAccessor(accessor: Accessor, entity: Entity, index: ModelIndex, rename: Rename): Accessor {
  if (accessor.kind === "union") {
    const options = accessor.options.map((one) => ({
      ...one,
      navigation: rename(entity.name, one.navigation),
    }));
    return { ...accessor, options };
  }
  const [link, far] = accessor.path;
  return {
    ...accessor,
    path: [rename(entity.name, link), rename(index.navigation(entity, link).target, far)],
  };
}

function renamedEntity(entity: Entity, index: ModelIndex, rename: Rename): Entity {
  const { name, key, properties, navigations, accessors, inheritance } = entity;
  return {
    ...entity,
    key: key.map((property) => rename(name, property)),
    properties: properties.map((property) => ({ ...property, name: rename(name, property.name) })),
    navigations: navigations.map((navigation) => renamedNavigation(navigation, name, rename)),
    accessors: accessors.map((accessor) => renamedAccessor(accessor, entity, index, rename)),
    inheritance:
      inheritance?.strategy === "table-per-hierarchy"
        ? { ...inheritance, discriminator: rename(name, inheritance.discriminator) }
        : inheritance,
  };
}

/** Numbers the members that MikroORM would confuse, such as two collections with Japanese names of one length. */
export function withDistinctNames(model: Model): {
  readonly model: Model;
  readonly warnings: readonly Warning[];
} {
  const index = new ModelIndex(model);
  const byTable = new Map<string, Map<string, string>>();
  const warnings: Warning[] = [];
  for (const root of index.roots()) {
    const names = newNames(index.tableFamily(root), index);
    byTable.set(root.tableId, names);
    for (const [name, free] of names) {
      const message = `MikroORM would confuse ${root.name}.${name} with another member, so it is ${free}. The config can name it otherwise.`;
      warnings.push(warning("mikro-orm-member-renamed", root.tableId, message));
    }
  }
  if (warnings.length === 0) return { model, warnings };
  const rename: Rename = (className, member) =>
    byTable.get(index.entity(className).tableId)?.get(member) ?? member;
  const entities = model.entities.map((entity) => renamedEntity(entity, index, rename));
  const baseClasses = model.baseClasses.map((base) => ({
    ...base,
    properties: base.properties.map((one) => ({ ...one, name: rename(base.entities[0] ?? "", one.name) })),
  }));
  return { model: { ...model, entities, baseClasses }, warnings };
}

import type { Entity } from "./entity.js";
import type { Model } from "./model.js";

function memberNames(entity: Entity, entities: ReadonlyMap<string, Entity>): string[] {
  const { inheritance, properties, navigations, accessors } = entity;
  const parent = inheritance?.strategy === "table-per-hierarchy" && entities.get(inheritance.parent ?? "");
  const classes = parent ? [parent.properties, parent.navigations, parent.accessors] : [];
  return [...classes, properties, navigations, accessors].flatMap((members) =>
    members.map(({ name }) => name),
  );
}

/** Throws if a part of the model names another that is not there. For models that a user's hook has changed. */
export function checkModel(model: Model): void {
  if (!Array.isArray(model?.entities)) throw new Error("it must return the model");
  const entities = new Map<string, Entity>(model.entities.map((entity) => [entity.name, entity]));
  if (entities.size < model.entities.length) throw new Error("two entities have the same name");
  const members = new Map<string, Set<string>>();
  for (const entity of entities.values()) {
    const names = memberNames(entity, entities);
    members.set(entity.name, new Set(names));
    if (new Set(names).size < names.length)
      throw new Error(`two members of ${entity.name} have the same name`);
  }

  function need(from: string, entity: string, member?: string): void {
    const found = members.get(entity);
    if (found && (member === undefined || found.has(member))) return;
    throw new Error(`${from} refers to ${found ? `${entity}.${member}` : entity}, which is not in the model`);
  }

  for (const { name, key, navigations } of entities.values()) {
    for (const property of key) need(`the key of ${name}`, name, property);
    for (const navigation of navigations) {
      const from = `${name}.${navigation.name}`;
      need(from, navigation.target, navigation.inverse);
      for (const { property, targetProperty } of navigation.kind === "many-to-many"
        ? []
        : navigation.columns) {
        need(from, name, property);
        need(from, navigation.target, targetProperty);
      }
    }
  }
}

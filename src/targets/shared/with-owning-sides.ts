import type { Model } from "../../model/model.js";
import type { KeyNavigation, Navigation } from "../../model/navigation.js";
import { camelCase } from "../../words/case.js";
import { MemberNames } from "./member-names.js";
import { ModelIndex } from "./model-index.js";

export interface CompletedModel {
  readonly model: Model;
  /** The navigations that were added, for the target to keep out of sight. */
  readonly hidden: ReadonlySet<Navigation>;
}

function owningSide(inverse: KeyNavigation, name: string, principal: string): KeyNavigation {
  return {
    ...inverse,
    name,
    kind: inverse.kind === "one-to-many" ? "many-to-one" : "one-to-one",
    target: principal,
    inverse: inverse.name,
    owner: true,
    required: false,
    hierarchy: undefined,
    columns: inverse.columns.map(({ column, property, targetColumn, targetProperty }) => ({
      column: targetColumn,
      property: targetProperty,
      targetColumn: column,
      targetProperty: property,
    })),
  };
}

/** For an ORM that maps an inverse only through its owning side: adds those that the config left out. */
export function withOwningSides(model: Model): CompletedModel {
  const index = new ModelIndex(model);
  const names = new MemberNames(index);
  const added = new Map<string, Navigation[]>();

  function paired(navigation: Navigation, principal: string): Navigation {
    if (navigation.kind === "many-to-many" || navigation.owner || navigation.inverse) return navigation;
    const inverse = names.add(index.entity(navigation.target), camelCase(`hidden ${principal}`));
    const sides = added.get(navigation.target) ?? [];
    sides.push(owningSide(navigation, inverse, principal));
    added.set(navigation.target, sides);
    return { ...navigation, inverse };
  }

  const navigations = model.entities.map((entity) =>
    entity.navigations.map((one) => paired(one, entity.name)),
  );
  if (added.size === 0) return { model, hidden: new Set() };
  const entities = model.entities.map((entity, position) => ({
    ...entity,
    navigations: [...(navigations[position] ?? []), ...(added.get(entity.name) ?? [])],
  }));
  return { model: { ...model, entities }, hidden: new Set([...added.values()].flat()) };
}

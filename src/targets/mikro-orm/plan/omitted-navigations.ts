import type { Entity } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import type { Navigation } from "../../../model/navigation.js";
import { withoutRelationships } from "../../shared/without-relationships.js";
import { customTypes } from "../types/custom-types.js";
import { typeOf } from "../types/type-of.js";
import type { Bindings } from "./bindings.js";
import { joinColumnOf } from "./derived.js";
import type { Keys } from "./keys.js";
import { pivotOf } from "./pivots.js";

/** A navigation that MikroORM cannot express. */
export interface OmittedNavigation {
  readonly entity: Entity;
  readonly navigation: Navigation;
  readonly reason: string;
}

/** A key with a boolean, by which MikroORM cannot even read a relation. */
function hasUnusableFlag(entity: Entity, keys: Keys): boolean {
  const types = keys.of(entity).map((part) => typeOf(part, keys.orm.database).type);
  return (
    types.includes("boolean") || (keys.orm.major === 6 && types.length === 1 && types[0] === customTypes.bit)
  );
}

function reasonFor(
  entity: Entity,
  navigation: Navigation,
  keys: Keys,
  bindings: Bindings,
): string | undefined {
  const target = keys.index.entity(navigation.target);
  const keyless = [target, entity].find((one) => keys.of(one).length === 0);
  // MikroORM 7 makes the name of a variable from the name of a relation's target table.
  const ends = navigation.kind === "many-to-many" ? [target, entity] : [target];
  const numbered = keys.orm.major > 6 && ends.find(({ table }) => /^\d/.test(table.name));
  if (numbered) return `the name of the table ${numbered.table.name} starts with a digit`;
  const principals = navigation.kind === "many-to-many" ? ends : [navigation.owner ? target : entity];
  const flagged = principals.find((one) => hasUnusableFlag(one, keys));
  if (flagged) return `MikroORM takes the boolean in the key of ${flagged.name} for no key`;
  if (navigation.kind === "many-to-many") {
    const pivot = keyless ? `${keyless.name} has no key` : pivotOf(entity, navigation, keys, bindings);
    return typeof pivot === "string" ? pivot : undefined;
  }
  if (keyless) {
    // A virtual entity can point at others, through columns that it has.
    const isPossible = navigation.owner && keyless !== target && bindings.stored.has(navigation);
    return isPossible ? undefined : `${keyless.name} has no key`;
  }
  const owning = navigation.owner ? undefined : keys.index.inverseOf(navigation);
  if (!owning || owning.kind === "many-to-many" || bindings.stored.has(owning)) return undefined;
  if (joinColumnOf(owning, keys) !== undefined) return undefined;
  // Without a join there is only the query of its own by which a collection can be loaded.
  const canBeSelected = navigation.kind === "one-to-many" && keys.of(entity).length === 1;
  return canBeSelected ? undefined : `MikroORM cannot follow ${target.name}.${owning.name} backwards`;
}

export function omittedNavigations(keys: Keys, bindings: Bindings): OmittedNavigation[] {
  return keys.index.model.entities.flatMap((entity) =>
    entity.navigations.flatMap((navigation) => {
      const reason = reasonFor(entity, navigation, keys, bindings);
      return reason === undefined ? [] : [{ entity, navigation, reason }];
    }),
  );
}

/** The model without those navigations. Where only the inverse is lost, the owning side stays. */
export function withoutOmitted(model: Model, omitted: readonly OmittedNavigation[]): Model {
  if (omitted.length === 0) return model;
  const idsOf = (owner: boolean): Set<string> =>
    new Set(omitted.flatMap(({ navigation }) => (navigation.owner === owner ? navigation.relationship : [])));
  const inverses = idsOf(false);
  const entities = model.entities.map((entity) => ({
    ...entity,
    // Marks the inverse as a relationship of its own, so that it can go alone.
    navigations: entity.navigations.map((one) => {
      if (!inverses.has(one.relationship)) return one;
      return one.owner ? { ...one, inverse: undefined } : { ...one, relationship: "" };
    }),
  }));
  return withoutRelationships({ ...model, entities }, idsOf(true).add(""));
}

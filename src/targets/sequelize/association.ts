import type { Entity } from "../../model/entity.js";
import type { Condition, KeyNavigation, Navigation } from "../../model/navigation.js";
import type { ModelIndex } from "../shared/model-index.js";

export type AssociationKind = "BelongsTo" | "HasOne" | "HasMany" | "BelongsToMany";

/** A navigation as Sequelize knows it. */
export interface Association {
  readonly navigation: Navigation;
  readonly kind: AssociationKind;
  readonly source: Entity;
  readonly target: Entity;
  /** What the methods for one row of a list are named after. For any other navigation, its own name. */
  readonly singular: string;
}

export function kindOf({ kind, owner }: Navigation): AssociationKind {
  if (kind === "many-to-many") return "BelongsToMany";
  if (kind === "one-to-many") return "HasMany";
  return owner ? "BelongsTo" : "HasOne";
}

/** The conditions that the navigation's own row, or its target, must meet. */
export function conditionsOn(end: "source" | "target", { conditions, owner }: KeyNavigation): Condition[] {
  return conditions.filter(({ on }) => ((on === "dependent") === owner) === (end === "source"));
}

/** The one pair of columns that an association joins on. */
export function onlyPair<Pair>({ columns }: { readonly columns: readonly Pair[] }): Pair {
  const [pair] = columns;
  if (!pair || columns.length > 1) throw new Error("An association joins on one column.");
  return pair;
}

/** The attribute, unless it is the entity's key, which Sequelize takes by default. */
export function unlessKey(attribute: string, entity: Entity, index: ModelIndex): string | undefined {
  const { key } = index.rootOf(entity);
  return key.length === 1 && key[0] === attribute ? undefined : attribute;
}

export function upperFirst(name: string): string {
  const [first = ""] = name;
  return first.toUpperCase() + name.slice(first.length);
}

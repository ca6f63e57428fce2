import type { ForeignKey, Table } from "../catalog/table.js";
import type { OrmOptions } from "./orm-options.js";

/** One end of a relationship, as a property of an entity. */
export type Navigation = KeyNavigation | LinkNavigation;

interface NavigationEnd {
  readonly name: string;
  /** The class at the far end. */
  readonly target: string;
  /** The navigation of `target` that leads back. Absent when it was left out. */
  readonly inverse?: string;
  /** The id of its `Relationship`. */
  readonly relationship: string;
  /**
   * This side holds the foreign key. Of a many-to-many, exactly one side that is present is the owner.
   * A navigation that is not the owner always has an `inverse`, unless the config left that out.
   */
  readonly owner: boolean;
  readonly options?: OrmOptions;
}

/** Follows a foreign key, declared or not, in either direction. */
export interface KeyNavigation extends NavigationEnd {
  readonly kind: "one-to-one" | "many-to-one" | "one-to-many";
  /** Every row has a target: the owner's side of a verified foreign key whose columns are never null. */
  readonly required: boolean;
  /** Seen from this side: `column` is this entity's, `targetColumn` the far entity's. */
  readonly columns: readonly ColumnPair[];
  /** The constraint, on both sides. Absent when the database declares none: the ORM must not make one. */
  readonly foreignKey?: ForeignKey;
  /** Constants that a pair of rows must meet as well. Usually empty. */
  readonly conditions: readonly Condition[];
  /** In a table-per-type hierarchy: what the target is to this entity. */
  readonly hierarchy?: "base" | "subtype";
}

export interface ColumnPair {
  readonly column: string;
  readonly property: string;
  readonly targetColumn: string;
  readonly targetProperty: string;
}

/** `note.owner_type = 'player'` is on the dependent; `lookup.category = 'activity'` is on the principal. */
export interface Condition {
  readonly on: "dependent" | "principal";
  readonly column: string;
  readonly property: string;
  readonly value: string | number;
}

/** Crosses a link table. */
export interface LinkNavigation extends NavigationEnd {
  readonly kind: "many-to-many";
  readonly linkTable: Table;
  /** The class of the link table, where it has one. */
  readonly linkEntity?: string;
  /** The link table's foreign key to this entity, and the one to the target. */
  readonly near: LinkSide;
  readonly far: LinkSide;
}

export interface LinkSide {
  /** Each column of the link table, with the column and property that it points at. */
  readonly columns: readonly Omit<ColumnPair, "property">[];
  /** Absent when the database declares none. */
  readonly foreignKey?: ForeignKey;
}

/** A getter over navigations that are loaded. The ORM does not map it. */
export type Accessor = LinkAccessor | UnionAccessor;

/** One-to-one through a link entity: `car.driver` is `car.carDriver.driver`. */
export interface LinkAccessor {
  readonly kind: "through-link";
  readonly name: string;
  readonly target: string;
  /** The navigation to the link entity, then the link entity's navigation to the target. */
  readonly path: readonly [string, string];
}

/** Whichever of several single navigations has a value. */
export interface UnionAccessor {
  readonly kind: "union";
  readonly name: string;
  /** `one-of`: a foreign key for each owner. `polymorphic`: one id column for all. */
  readonly over: "one-of" | "polymorphic" | "subtypes";
  readonly options: readonly { readonly navigation: string; readonly target: string }[];
}

export function isCollection(navigation: Navigation): boolean {
  return navigation.kind === "one-to-many" || navigation.kind === "many-to-many";
}

/** The navigations whose foreign key the entity holds. */
export function referencesOf({
  navigations,
}: {
  readonly navigations: readonly Navigation[];
}): KeyNavigation[] {
  return navigations.filter((one): one is KeyNavigation => one.owner && one.kind !== "many-to-many");
}

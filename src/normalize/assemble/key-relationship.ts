import type { KeyNavigation, Navigation } from "../../model/navigation.js";
import type { Relationship, RelationshipEnd } from "../../model/relationship.js";
import type { Reference } from "../relations/reference.js";
import { dependentClass, principalClass } from "../structure.js";
import { isNullable } from "../tables/mapped-table.js";
import {
  className,
  navigationNames,
  propertyName,
  type NamedStructure,
  type Owned,
} from "./named-structure.js";

export interface BuiltRelationship {
  readonly relationship: Relationship;
  /** Empty when the config leaves out both ends. */
  readonly navigations: readonly Owned<Navigation>[];
}

function isRequired({ foreignKey, dependent, columns }: Reference): boolean {
  return (
    foreignKey !== undefined &&
    !foreignKey.unverified &&
    !columns.some((column) => isNullable(dependent, column))
  );
}

function keyNavigation(
  named: NamedStructure,
  reference: Reference,
  owner: boolean,
  ends: Ends,
): KeyNavigation {
  const { dependent, principal, foreignKey } = reference;
  const [near, far] = owner ? [dependent, principal] : [principal, dependent];
  const nearColumns = owner ? reference.columns : reference.targetColumns;
  const farColumns = owner ? reference.targetColumns : reference.columns;
  const manyKind = owner ? "many-to-one" : "one-to-many";
  return {
    name: ends.name,
    kind: reference.oneToOne ? "one-to-one" : manyKind,
    target: ends.target,
    ...(ends.inverse !== undefined && { inverse: ends.inverse }),
    relationship: reference.id,
    owner,
    required: owner && isRequired(reference),
    columns: nearColumns.map((column, position) => {
      const targetColumn = farColumns[position] ?? "";
      const property = propertyName(named, near, column);
      return { column, property, targetColumn, targetProperty: propertyName(named, far, targetColumn) };
    }),
    ...(foreignKey && { foreignKey }),
    conditions: (reference.constants ?? []).map(({ on, column, value }) => {
      return { on, column, property: propertyName(named, reference[on], column), value };
    }),
    ...(named.bases.get(dependent) === reference && { hierarchy: owner ? "base" : "subtype" }),
  };
}

interface Ends {
  readonly name: string;
  readonly inverse: string | undefined;
  readonly target: string;
}

export function relationshipEnd(
  entity: string,
  navigation: string | undefined,
  columns: readonly string[],
  multiplicity: RelationshipEnd["multiplicity"],
): RelationshipEnd {
  return navigation === undefined
    ? { entity, columns, multiplicity }
    : { entity, navigation, columns, multiplicity };
}

export function keyRelationship(named: NamedStructure, reference: Reference): BuiltRelationship {
  const [forward, backward] = navigationNames(named, reference);
  const dependent = dependentClass(named, reference);
  const principal = principalClass(named, reference);
  const navigations: Owned<Navigation>[] = [];
  if (forward !== undefined) {
    const ends = { name: forward, inverse: backward, target: className(named, principal) };
    navigations.push({ owner: dependent, item: keyNavigation(named, reference, true, ends) });
  }
  if (backward !== undefined) {
    const ends = { name: backward, inverse: forward, target: className(named, dependent) };
    navigations.push({ owner: principal, item: keyNavigation(named, reference, false, ends) });
  }
  const { id, oneToOne, columns, targetColumns, origin, reason } = reference;
  const relationship: Relationship = {
    id,
    kind: oneToOne ? "one-to-one" : "one-to-many",
    principal: relationshipEnd(
      className(named, principal),
      backward,
      targetColumns,
      isRequired(reference) ? "1" : "0..1",
    ),
    dependent: relationshipEnd(className(named, dependent), forward, columns, oneToOne ? "0..1" : "*"),
    origin,
    reason,
  };
  return { relationship, navigations };
}

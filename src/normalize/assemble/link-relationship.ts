import type { LinkSide, Navigation } from "../../model/navigation.js";
import type { Relationship } from "../../model/relationship.js";
import type { ManyToMany } from "../relations/link-tables.js";
import type { Reference } from "../relations/reference.js";
import { principalClass } from "../structure.js";
import { relationshipEnd, type BuiltRelationship } from "./key-relationship.js";
import {
  acrossLinkNames,
  className,
  propertyName,
  type NamedStructure,
  type Owned,
} from "./named-structure.js";

function linkSide(
  named: NamedStructure,
  { principal, columns, targetColumns, foreignKey }: Reference,
): LinkSide {
  return {
    columns: columns.map((column, position) => {
      const targetColumn = targetColumns[position] ?? "";
      return { column, targetColumn, targetProperty: propertyName(named, principal, targetColumn) };
    }),
    ...(foreignKey && { foreignKey }),
  };
}

interface End {
  readonly side: Reference;
  readonly name: string | undefined;
}

export function linkRelationship(named: NamedStructure, link: ManyToMany): BuiltRelationship {
  const { table, sides, reason } = link;
  const names = acrossLinkNames(named, link);
  const first = { side: sides[0], name: names[0] };
  const second = { side: sides[1], name: names[1] };
  const [owning, other] = first.name === undefined ? [second, first] : [first, second];
  const id = `${table.id}(many-to-many)`;
  const linkEntity = named.roots.get(table);
  const entityOf = (end: End): string => className(named, principalClass(named, end.side));

  function navigationFrom(near: End, far: End): Owned<Navigation>[] {
    if (near.name === undefined) return [];
    const item: Navigation = {
      name: near.name,
      kind: "many-to-many",
      target: entityOf(far),
      ...(far.name !== undefined && { inverse: far.name }),
      relationship: id,
      owner: near === owning,
      linkTable: table.table,
      ...(linkEntity && { linkEntity: className(named, linkEntity) }),
      near: linkSide(named, near.side),
      far: linkSide(named, far.side),
    };
    return [{ owner: principalClass(named, near.side), item }];
  }

  const relationship: Relationship = {
    id,
    kind: "many-to-many",
    principal: relationshipEnd(entityOf(other), other.name, other.side.targetColumns, "*"),
    dependent: relationshipEnd(entityOf(owning), owning.name, owning.side.targetColumns, "*"),
    linkTable: table.id,
    origin: sides.find(({ origin }) => origin !== "foreign-key")?.origin ?? "foreign-key",
    reason,
  };
  return { relationship, navigations: [...navigationFrom(owning, other), ...navigationFrom(other, owning)] };
}

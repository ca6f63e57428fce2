import { mustGet } from "../../collections/maps.js";
import type { MappedClass } from "../inheritance/mapped-class.js";
import type { MemberNames } from "../names/name-members.js";
import type { TypeNames } from "../names/name-types.js";
import type { Link } from "../relations/link-tables.js";
import type { Reference } from "../relations/reference.js";
import type { Structure } from "../structure.js";
import type { MappedTable } from "../tables/mapped-table.js";

export interface NamedStructure extends Structure {
  readonly types: TypeNames;
  readonly members: MemberNames;
}

/** A part of the model, with the class that it belongs to. */
export interface Owned<T> {
  readonly owner: MappedClass;
  readonly item: T;
}

export function className({ types }: NamedStructure, mapped: MappedClass): string {
  return mustGet(types.names, mapped);
}

export function propertyName({ members }: NamedStructure, table: MappedTable, column: string): string {
  const name = members.nameOf(table, mustGet(mustGet(members.tables, table).columns, column));
  if (name === undefined) throw new Error(`${table.id}.${column} has no name.`);
  return name;
}

/** The dependent's navigation, then the principal's. Nothing for one that is left out. */
export function navigationNames(
  { members }: NamedStructure,
  reference: Reference,
): [string | undefined, string | undefined] {
  const claims = mustGet(members.ofReference, reference);
  return [members.nameOf(reference.dependent, claims[0]), members.nameOf(reference.principal, claims[1])];
}

/** The member of the target of the first side, then that of the second. */
export function acrossLinkNames(
  { members }: NamedStructure,
  link: Link,
): [string | undefined, string | undefined] {
  const claims = mustGet(members.ofLink, link);
  return [
    members.nameOf(link.sides[0].principal, claims[0]),
    members.nameOf(link.sides[1].principal, claims[1]),
  ];
}

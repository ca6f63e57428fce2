import type { Entity } from "../../../model/entity.js";
import {
  referencesOf,
  type KeyNavigation,
  type LinkNavigation,
  type LinkSide,
} from "../../../model/navigation.js";
import { isUsableColumnName, isUsableTableName } from "../names.js";
import type { Bindings } from "./bindings.js";
import { isSameList, type Keys } from "./keys.js";

/** How a many-to-many crosses its link table, seen from one side. */
export interface Pivot {
  /** This side is the owner to MikroORM. */
  readonly owner: boolean;
  readonly joinColumns: readonly string[];
  readonly inverseJoinColumns: readonly string[];
}

/** The stored references of an entity in the order that MikroORM has them: those of the key come first. */
function relationsOf(link: Entity, keys: Keys, { stored }: Bindings): KeyNavigation[] {
  const key = keys.of(link);
  const position = (navigation: KeyNavigation): number => {
    const binding = stored.get(navigation);
    return binding?.primary ? key.findIndex((property) => property === binding.columns[0]) : key.length;
  };
  return referencesOf(link).sort((one, other) => position(one) - position(other));
}

/** The pivot, or why MikroORM cannot cross the link table. */
export function pivotOf(
  entity: Entity,
  navigation: LinkNavigation,
  keys: Keys,
  bindings: Bindings,
): Pivot | string {
  const { index, orm } = keys;
  const columnsOf = (side: LinkSide, end: Entity): string[] | undefined =>
    keys.joinColumns(side.columns, end);
  const joinColumns = columnsOf(navigation.near, entity);
  const inverseJoinColumns = columnsOf(navigation.far, index.entity(navigation.target));
  if (!joinColumns || !inverseJoinColumns) return "it points at something other than a primary key";
  const names = [...joinColumns, ...inverseJoinColumns];
  if (!isUsableTableName(navigation.linkTable, orm) || !names.every((one) => isUsableColumnName(one, orm))) {
    return "MikroORM cannot use one of its names";
  }
  if (navigation.linkEntity === undefined)
    return { owner: navigation.owner, joinColumns, inverseJoinColumns };

  // MikroORM takes the first relation of a link entity for the owner's and the second for the other side's.
  const link = index.entity(navigation.linkEntity);
  const relations = relationsOf(link, keys, bindings).map((one) => bindings.stored.get(one));
  const [first = [], second = []] = relations.map((one) => one?.columns.map(({ column }) => column.name));
  const isKeyedByBoth = relations.every((one) => one?.primary) && keys.of(link).length === names.length;
  const hasOwnKey = keys.of(link).length === 1 && !relations.some((one) => one?.primary);
  const owner = isSameList(first, joinColumns);
  const isPair =
    relations.length === 2 && isSameList(owner ? [...first, ...second] : [...second, ...first], names);
  return isPair && (isKeyedByBoth || hasOwnKey) && (owner || navigation.inverse !== undefined)
    ? { owner, joinColumns, inverseJoinColumns }
    : `${link.name} does not fit as its pivot entity`;
}

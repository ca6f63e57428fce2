import type { Entity } from "../../../model/entity.js";
import type { KeyNavigation } from "../../../model/navigation.js";
import { edgesOnCycles } from "../../shared/edges-on-cycles.js";
import { isSameList, type Keys, type Reference } from "./keys.js";

/** A key's properties are kept in order, so a relation fits only where it stands for a run of its columns. */
function fitting({ entity, navigation }: Reference, keys: Keys): string[] | undefined {
  const columns = keys.joinColumns(navigation.columns, keys.index.entity(navigation.target));
  const key = keys.columnsOf(entity);
  const start = key.indexOf(columns?.[0] ?? "");
  return columns && start >= 0 && isSameList(columns, key.slice(start, start + columns.length))
    ? columns
    : undefined;
}

/** MikroORM 6 updates and deletes no row whose whole key is one relation of several columns. */
function isLostOnWrite({ entity, navigation: { columns } }: Reference, keys: Keys): boolean {
  return keys.orm.major === 6 && columns.length > 1 && columns.length === keys.of(entity).length;
}

/** Of these references, those that become part of their entity's primary key. No two share a column. */
export function keyReferences(candidates: readonly Reference[], keys: Keys): Set<KeyNavigation> {
  const taken = new Map<Entity, readonly string[]>();
  // MikroORM garbles a key that is nested in another, when a relation points at the outer one.
  const targets = new Set(
    keys.index.model.entities.flatMap(({ navigations }) =>
      navigations
        .filter((one) => one.owner || one.kind === "many-to-many")
        .map(({ target }) => keys.index.entity(target).tableId),
    ),
  );
  const widestFirst = candidates
    .filter(({ entity, navigation }) => navigation.columns.length === 1 || !targets.has(entity.tableId))
    .filter(({ entity, navigation }) => entity.key.includes(navigation.columns[0]?.property ?? ""))
    .filter((reference) => !keys.index.tableParent(reference.entity) && !isLostOnWrite(reference, keys))
    .sort((one, other) => other.navigation.columns.length - one.navigation.columns.length);
  const chosen = widestFirst.filter((reference) => {
    const columns = fitting(reference, keys);
    const before = taken.get(reference.entity) ?? [];
    if (!columns || columns.some((column) => before.includes(column))) return false;
    taken.set(reference.entity, [...before, ...columns]);
    return true;
  });
  // MikroORM would follow a circle of keys for ever.
  const targetOf = ({ navigation }: Reference): string => keys.index.entity(navigation.target).tableId;
  const circling = new Set(edgesOnCycles(chosen, ({ entity }) => entity.tableId, targetOf));
  return new Set(chosen.filter((one) => !circling.has(one)).map(({ navigation }) => navigation));
}

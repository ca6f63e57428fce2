import type { Entity, Property } from "../../model/entity.js";
import type { KeyNavigation } from "../../model/navigation.js";
import { edgesOnCycles } from "../shared/edges-on-cycles.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { OrmProfile } from "./dialects/dialect.js";
import { dialects } from "./dialects/dialects.js";

/** A navigation with the entity that holds its foreign key. */
export interface Join {
  readonly entity: Entity;
  readonly navigation: KeyNavigation;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The required navigations on or between cycles of required navigations. */
export function requiredCycles(joins: readonly Join[]): Set<KeyNavigation> {
  const required = joins.filter(({ navigation }) => navigation.required);
  const core = edgesOnCycles(
    required,
    ({ entity }) => entity.name,
    ({ navigation }) => navigation.target,
  );
  return new Set(core.map(({ navigation }) => navigation));
}

/** TypeORM gives a join column the type of the column that it references, which may be a join column too. */
export function retypedProperties(joins: readonly Join[], index: ModelIndex, orm: OrmProfile): Set<Property> {
  const { typeOf } = dialects[orm.database.engine];
  const retyped = new Set<Property>();
  const referrers = new Map<Property, Property[]>();
  for (const { entity, navigation } of joins) {
    for (const { column, targetColumn } of navigation.columns) {
      const own = index.propertyOfColumn(entity, column);
      const referenced = index.propertyOfColumn(index.entity(navigation.target), targetColumn);
      if (!own || !referenced) continue;
      append(referrers, referenced, own);
      if (typeOf(own, orm).type !== typeOf(referenced, orm).type) retyped.add(own);
    }
  }
  for (const property of retyped) for (const referrer of referrers.get(property) ?? []) retyped.add(referrer);
  return retyped;
}

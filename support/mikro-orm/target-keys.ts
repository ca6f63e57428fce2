import {
  Collection,
  Utils,
  wrap,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type Platform,
} from "@mikro-orm/core";
import { aroundHydration, subscription, toStored, type EntityRef, type Row } from "./correction.js";

interface Comparator {
  diffEntities(entity: EntityRef, held: Row, loaded: Row, options?: { includeInverseSides?: boolean }): Row;
}

type Relation = EntityProperty & { targetKey?: string };

const corrected = new WeakSet<Comparator>();

/** MikroORM loads the joined row from this entry, and then assigns the entry what is to go into the snapshot. */
function keepTargetKey(diff: Row, { name, targetKey }: Relation): void {
  let value = diff[name];
  const key = targetKey && Utils.isPlainObject(value) ? (value as Row)[targetKey] : undefined;
  if (key === undefined) return;
  Object.defineProperty(diff, name, { get: () => value, set: () => (value = key) });
}

function correctComparator(em: EntityManager): void {
  const comparator = em.getComparator() as unknown as Comparator;
  if (corrected.has(comparator)) return;
  corrected.add(comparator);
  const metadata = em.getMetadata();
  const usual = comparator.diffEntities.bind(comparator);
  comparator.diffEntities = (entity, held, loaded, options) => {
    const diff = usual(entity, held, loaded, options);
    // Only the merge of a row into a known object asks for inverse sides.
    if (options?.includeInverseSides) {
      for (const relation of metadata.get(entity).relations) keepTargetKey(diff, relation);
    }
    return diff;
  };
}

/** Filling the inverse side points each of its rows at this one, and notes its primary key for them. */
function keepTargetKeyInRelated(entity: Row, meta: EntityMetadata, data: Row, platform: Platform): void {
  for (const { name, mappedBy, targetMeta } of meta.relations) {
    const key = (targetMeta?.properties[mappedBy] as Relation | undefined)?.targetKey;
    const related = entity[name];
    if (!key || !data[name] || !related || entity[key] === undefined) continue;
    const target = meta.properties[key];
    for (const row of related instanceof Collection ? related.getItems(false) : [related]) {
      const snapshot = wrap(row as Row, true).__originalEntityData as Row | undefined;
      if (!target || !snapshot || snapshot[mappedBy] !== wrap(entity, true).getPrimaryKey()) continue;
      snapshot[mappedBy] = toStored(target, entity[key], platform);
    }
  }
}

const hydration = aroundHydration((usual, platform) => (entity, meta, data, ...more) => {
  usual(entity, meta, data, ...more);
  if (wrap(entity, true).__managed) keepTargetKeyInRelated(entity, meta, data, platform);
});

/**
 * When a join reaches an object that MikroORM 7 knows already, it notes the target's primary key as the stored value
 * of a relation that points at another column. A flush would then rewrite that column, or miss a change to it.
 */
export const targetKeys = subscription(
  {
    onInit(event) {
      correctComparator(event.em);
      hydration.onInit?.(event);
    },
  },
  { comparator: ["diffEntities"], hydrator: ["hydrate"] },
);

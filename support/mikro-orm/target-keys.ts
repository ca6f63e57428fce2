import { Utils, type EntityManager, type EntityProperty } from "@mikro-orm/core";
import { subscription, type EntityRef, type Row } from "./correction.js";

interface Comparator {
  diffEntities(entity: EntityRef, held: Row, loaded: Row, options?: { includeInverseSides?: boolean }): Row;
}

const corrected = new WeakSet<Comparator>();

/** MikroORM loads the joined row from this entry, and then assigns the entry what is to go into the snapshot. */
function keepTargetKey(diff: Row, { name, targetKey }: EntityProperty & { targetKey?: string }): void {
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

/**
 * When a join reaches an object that MikroORM 7 knows already, it notes the target's primary key as the stored value
 * of a relation that points at another column. A flush would then rewrite that column, or miss a change to it.
 */
export const targetKeys = subscription({ onInit: ({ em }) => correctComparator(em) });

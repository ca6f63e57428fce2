// Differences between an object and its snapshot that no one made, and that a flush would write.
import type { EntityProperty, EventSubscriber } from "@mikro-orm/core";
import { subscription, type EntityRef, type Row } from "./correction.js";

type Diff = (loaded: Row, current: Row, ...more: unknown[]) => Row;

interface Comparator {
  getEntityComparator(entity: EntityRef): Diff;
}

/** A subscriber that wraps the instance's own comparator, when the first object is made. */
export function ignoring(
  isFalse: (loaded: unknown, current: unknown, property?: EntityProperty) => boolean,
): EventSubscriber {
  const wrapped = new WeakSet<object>();
  return {
    onInit({ em }) {
      const comparator = em.getComparator() as unknown as Comparator;
      if (wrapped.has(comparator)) return;
      wrapped.add(comparator);
      const metadata = em.getMetadata();
      const getEntityComparator = comparator.getEntityComparator.bind(comparator);
      comparator.getEntityComparator =
        (entity) =>
        (loaded, current, ...more) => {
          const { properties } = metadata.get<Row>(entity as never);
          const changes = Object.entries(getEntityComparator(entity)(loaded, current, ...more));
          return Object.fromEntries(
            changes.filter(([name]) => !isFalse(loaded[name], current[name], properties[name])),
          );
        };
    },
  };
}

/** A row of a base class may have a value in the column of a subclass. Its object has none, so a flush would clear it. */
export const subclassColumns = subscription(
  ignoring((_loaded, current, property) => current === undefined && property?.inherited === true),
  { comparator: ["getEntityComparator"] },
);

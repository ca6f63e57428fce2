// Differences between an object and its snapshot that no one made, and that a flush would write.
import type { EntityProperty, EventSubscriber } from "@mikro-orm/core";
import { configuring, subscribe, subscription, type EntityRef, type Row } from "./correction.js";

type Diff = (loaded: Row, current: Row, ...more: unknown[]) => Row;

interface Comparator {
  getEntityComparator(entity: EntityRef): Diff;
}

/** A subscriber that wraps the instance's own comparator, when the first object is made. */
function ignoring(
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
);

const nanStays = ignoring(Object.is);

/** PostgreSQL stores NaN and Infinity. MikroORM takes a NaN for a change on every flush, and writes both as bare words. */
export const specialFloats = configuring((config) => {
  subscribe(config, nanStays);
  const platform = config.getPlatform();
  const escape = platform.escape.bind(platform);
  platform.escape = (value: unknown) =>
    escape(typeof value === "number" && !Number.isFinite(value) ? String(value) : value);
});

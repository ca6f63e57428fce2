import { subscription, type Row } from "./correction.js";

type Diff = (loaded: Row, current: Row, ...more: unknown[]) => Row;

interface Comparator {
  getEntityComparator(entity: unknown): Diff;
}

const wrapped = new WeakSet<object>();

/** PostgreSQL stores NaN and Infinity. MikroORM takes a NaN for a change on every flush, and writes both as bare words. */
export const specialFloats = subscription({
  onInit({ em }) {
    const comparator = em.getComparator() as unknown as Comparator;
    if (wrapped.has(comparator)) return;
    wrapped.add(comparator);
    const getEntityComparator = comparator.getEntityComparator.bind(comparator);
    comparator.getEntityComparator = (entity) => {
      const diff = getEntityComparator(entity);
      return (loaded, current, ...more) => {
        const changes = diff(loaded, current, ...more);
        for (const name in changes) if (Object.is(loaded[name], current[name])) delete changes[name];
        return changes;
      };
    };
    const platform = em.getPlatform();
    const escape = platform.escape.bind(platform);
    platform.escape = (value: unknown) =>
      escape(typeof value === "number" && !Number.isFinite(value) ? String(value) : value);
  },
});

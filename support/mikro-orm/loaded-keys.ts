import { wrap, type EventArgs, type FlushEventArgs } from "@mikro-orm/core";
import { aroundHydration, entityRef, subscription, type Row } from "./correction.js";

/** MikroORM writes a changed key, but removes an object by the key that it has now, which may be another row's. */
export const changedKeys = subscription({
  // Taking an object out of its parent's collection clears that relation, even where it is a part of the key.
  beforeFlush({ em, uow }: FlushEventArgs) {
    for (const entity of uow.getRemoveStack() as Set<Row>) {
      const { __meta: meta, __originalEntityData: loaded, __data: relations } = wrap(entity, true);
      for (const { name, targetMeta } of meta.getPrimaryProps()) {
        const key = (loaded as Row | undefined)?.[name];
        if (!targetMeta || entity[name] || key === undefined || key === null) continue;
        // Not through the setter, which would put it back into the collection.
        relations[name] = em.getReference(entityRef(targetMeta) as never, key as never, {
          convertCustomTypes: true,
        });
      }
    }
  },
  beforeDelete({ meta, entity, em }: EventArgs<Row>) {
    const loaded = wrap(entity, true).__originalEntityData as Row | undefined;
    if (!loaded) return;
    const comparator = em.getComparator();
    const changes = comparator.diffEntities(
      entityRef(meta) as never,
      loaded,
      comparator.prepareEntity(entity),
    ) as Row;
    if (!meta.primaryKeys.some((key) => key in changes && loaded[key] !== undefined)) return;
    throw new Error(`The key of this ${meta.className} was changed. Flush before you remove it.`);
  },
});

const withNullKey = new WeakSet<object>();

/** SQLite lets a key be null. MikroORM cannot find such a row again, and would make one by unlinking a relation. */
export const nullKeys = subscription({
  ...aroundHydration((usual) => (entity, meta, data, ...more) => {
    const [, , isNew] = more;
    if (!isNew && meta.primaryKeys.some((name) => data[name] === null)) withNullKey.add(entity);
    usual(entity, meta, data, ...more);
  }),
  beforeFlush({ uow }: FlushEventArgs) {
    for (const entity of [
      ...uow.getIdentityMap().values(),
      ...uow.getPersistStack(),
      ...uow.getRemoveStack(),
    ]) {
      if (!withNullKey.has(entity)) continue;
      throw new Error(
        `A loaded ${entity.constructor.name} has null in its key, so its row cannot be found. ` +
          `Read such rows with disableIdentityMap, and change them with nativeUpdate.`,
      );
    }
  },
  beforeUpdate({ meta, entity }: EventArgs<Row>) {
    const cleared = meta.primaryKeys.find((name) => entity[name] === null || entity[name] === undefined);
    if (!cleared) return;
    throw new Error(
      `${meta.className}.${cleared} is in the key, so it cannot be cleared. Remove the ${meta.className}.`,
    );
  },
});

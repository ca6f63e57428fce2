import { wrap, type EventArgs, type FlushEventArgs } from "@mikro-orm/core";
import { entityRef, subscription, type Row } from "./correction.js";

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

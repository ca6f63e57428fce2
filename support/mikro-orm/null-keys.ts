import type { EventArgs, EventSubscriber, FlushEventArgs } from "@mikro-orm/core";
import { aroundHydration, subscription, type Row } from "./correction.js";

const withNullKey = new WeakSet<object>();

const subscriber: EventSubscriber = {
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
};

/** SQLite lets a key be null. MikroORM cannot find such a row again, and would make one by unlinking a relation. */
export const nullKeys = subscription(subscriber, { hydrator: ["hydrate"] });

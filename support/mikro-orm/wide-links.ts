import { wrap, type Collection } from "@mikro-orm/core";
import type { Correction } from "./correction.js";

/** MikroORM 6 makes JSON of the keys of a link, which fails on a `bigint` in a composite key. */
export const wideLinks: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override async syncCollections(given: Iterable<Collection<object>>, options?: object): Promise<void> {
        const collections = [...given];
        const ends = collections.flatMap((one) => [
          one.owner,
          ...one.getItems(false),
          ...(one.getSnapshot() ?? []),
        ]);
        const helpers = [...new Set(ends)].map((end) => wrap(end, true));
        for (const helper of helpers) {
          const keys = helper
            .getPrimaryKeys(true)
            ?.map((part) => (typeof part === "bigint" ? String(part) : part));
          Object.assign(helper, { getPrimaryKeys: () => keys ?? null });
        }
        try {
          await super.syncCollections(collections, options);
        } finally {
          for (const helper of helpers) Reflect.deleteProperty(helper, "getPrimaryKeys");
        }
      }
    },
};

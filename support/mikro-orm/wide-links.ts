import { wrap, type Collection, type EntityMetadata } from "@mikro-orm/core";
import { refusal, subscribe, type Correction } from "./correction.js";

function hasWidePart(meta: EntityMetadata | undefined): boolean {
  const key = meta?.getPrimaryProps(true) ?? [];
  return key.length > 1 && key.some(({ customType }) => customType?.compareAsType() === "bigint");
}

/** MikroORM makes JSON of the keys of a link, which fails on a `bigint` in a composite key. */
export const wideLinks: Correction = {
  replaces: { driver: ["syncCollections"] },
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

  guard: (config) =>
    subscribe(config, {
      onFlush({ uow }) {
        for (const { owner, property } of uow.getCollectionUpdates()) {
          const { __meta: meta } = wrap(owner, true);
          if (property.kind === "m:n" && [meta, property.targetMeta].some(hasWidePart))
            throw refusal(`MikroORM cannot write the keys of ${meta.className}.${property.name}.`);
        }
      },
    }),
};

import {
  Utils,
  wrap,
  type EntityMetadata,
  type EntityProperty,
  type EventArgs,
  type MetadataStorage,
  type Platform,
} from "@mikro-orm/core";
import {
  isVersion6,
  refusal,
  subscribe,
  toStored,
  type Correction,
  type Covers,
  type Row,
  type SqlDriver,
} from "./correction.js";

/** MikroORM joins the parts of a key as text, which loses the bytes of a Buffer and the milliseconds of a Date. */
function isPrintedLossily(meta: EntityMetadata, entity: Row): boolean {
  return (
    meta.compositePK &&
    meta.primaryKeys.some((name) => Buffer.isBuffer(entity[name]) || entity[name] instanceof Date)
  );
}

/** MikroORM 6 does the same to joined rows whose key is made of relations, as that of a link is. */
function isMergedLossily(meta: EntityMetadata): boolean {
  const hasBytes = ({ targetMeta }: EntityProperty): boolean =>
    targetMeta?.getPrimaryProps(true).some(({ customType }) => customType?.compareAsType() === "buffer") ===
    true;
  return meta.relations.some((one) => (one.kind === "m:n" || one.primary) && hasBytes(one));
}

function hashOf(meta: EntityMetadata, entity: Row, platform: Platform): string {
  const parts = meta.getPrimaryProps().map((part) => {
    const value = entity[part.name];
    return Utils.isEntity(value, true)
      ? wrap(value, true).getSerializedPrimaryKey()
      : toStored(part, value, platform);
  });
  return Utils.getPrimaryKeyHash(parts as string[]);
}

/** The key of a link is made of the keys of its ends. */
function isCovered(meta: EntityMetadata, covers: Covers = () => true): boolean {
  return covers(meta) || meta.getPrimaryProps().some(({ targetMeta }) => targetMeta && covers(targetMeta));
}

const rowHash = (row: Row, meta: EntityMetadata): string =>
  Utils.getCompositeKeyHash(row, meta, false, undefined, true);

/**
 * Tells apart the rows whose composite key has bytes or a time in it, and keeps in a join those whose key is a word
 * such as `constructor`, which MikroORM looks up in a plain object.
 */
export const keyHashes: Correction = {
  replaces: { driver: ["mergeJoinedResult"], comparator: ["getPkSerializer"] },
  extend: (Driver, covers) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        const comparator = this.config.getComparator(metadata);
        const serializerOf = comparator.getPkSerializer.bind(comparator);
        comparator.getPkSerializer = (meta: EntityMetadata) => {
          const usual = serializerOf(meta);
          if (!isCovered(meta, covers)) return usual;
          return (entity: unknown) =>
            isPrintedLossily(meta, entity as Row)
              ? hashOf(meta, entity as Row, this.getPlatform())
              : usual(entity);
        };
      }

      override mergeJoinedResult(rows: Row[], meta: EntityMetadata, joined: unknown[]): Row[] {
        if (rows.length <= 1 || !isCovered(meta, covers)) return super.mergeJoinedResult(rows, meta, joined);
        const groups = new Map<string, Row[]>();
        for (const row of rows) {
          const hash = rowHash(row, meta);
          const group = groups.get(hash) ?? [];
          group.push(row);
          groups.set(hash, group);
        }
        // With no key to go by, it merges each group into one row.
        const keyless: EntityMetadata = Object.create(meta, { primaryKeys: { value: [] } });
        return [...groups.values()].flatMap((group) => super.mergeJoinedResult(group, keyless, joined));
      }
    },

  guard(config, covers) {
    function refuse({ meta, entity }: EventArgs<Row>): void {
      if (!isCovered(meta, covers)) return;
      if (isPrintedLossily(meta, entity) || (isVersion6() && isMergedLossily(meta))) {
        throw refusal(`MikroORM would confuse the keys of ${meta.className}.`);
      }
    }
    function refuseWithTargets(args: EventArgs<Row>): void {
      refuse(args);
      for (const { name, targetMeta: meta } of args.meta.relations) {
        const entity = args.entity[name];
        if (meta?.compositePK && Utils.isEntity<Row>(entity)) refuse({ ...args, meta, entity });
      }
    }
    subscribe(config, { onLoad: refuseWithTargets, beforeCreate: refuse });

    // No event tells of a row that a join has lost.
    const driver = config.getDriver() as unknown as SqlDriver;
    const merge = driver.mergeJoinedResult.bind(driver);
    driver.mergeJoinedResult = (rows, meta, joined) => {
      if (rows.length > 1 && isCovered(meta, covers) && rows.some((row) => rowHash(row, meta) in {})) {
        throw refusal(`MikroORM would lose a row of ${meta.className} over the spelling of its key.`);
      }
      return merge(rows, meta, joined);
    };
  },
};

import {
  Utils,
  wrap,
  type EntityMetadata,
  type EntityProperty,
  type EventArgs,
  type MetadataStorage,
  type Platform,
} from "@mikro-orm/core";
import { isVersion6, refusal, subscribe, type Correction, type Row } from "./correction.js";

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
  return meta.relations.some(
    (one) => (one.kind === "m:n" || (one.primary && meta.compositePK)) && hasBytes(one),
  );
}

function hashOf(meta: EntityMetadata, entity: Row, platform: Platform): string {
  const parts = meta.getPrimaryProps().map(({ name, customType }) => {
    const value = entity[name];
    if (Utils.isEntity(value, true)) return wrap(value, true).getSerializedPrimaryKey();
    return customType && value != null ? customType.convertToDatabaseValue(value, platform) : value;
  });
  return Utils.getPrimaryKeyHash(parts);
}

/** Tells apart the rows whose composite key has bytes or a time in it. */
export const keyHashes: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        const comparator = this.config.getComparator(metadata);
        const serializerOf = comparator.getPkSerializer.bind(comparator);
        comparator.getPkSerializer = (meta: EntityMetadata) => {
          const usual = serializerOf(meta);
          return (entity: unknown) =>
            isPrintedLossily(meta, entity as Row)
              ? hashOf(meta, entity as Row, this.getPlatform())
              : usual(entity);
        };
      }

      override mergeJoinedResult(rows: Row[], meta: EntityMetadata, joined: unknown[]): Row[] {
        if (!meta.compositePK || joined.length === 0) return super.mergeJoinedResult(rows, meta, joined);
        const groups = new Map<string, Row[]>();
        for (const row of rows) {
          const hash = Utils.getCompositeKeyHash(row, meta, false, undefined, true);
          const group = groups.get(hash) ?? [];
          group.push(row);
          groups.set(hash, group);
        }
        return [...groups.values()].flatMap((group) => super.mergeJoinedResult(group, meta, joined));
      }
    },

  guard(config) {
    function refuse({ meta, entity }: EventArgs<Row>): void {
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
  },
};

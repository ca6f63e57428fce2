// A foreign key is mapped twice: as a relation and as a property. MikroORM writes one and ignores the other.
import {
  Utils,
  wrap,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type EventArgs,
  type EventSubscriber,
  type FlushEventArgs,
  type Platform,
} from "@mikro-orm/core";
import { entityRef, subscription, toStored, type Row } from "./correction.js";

type Relation = EntityProperty & { readonly targetKey?: string; readonly polymorphic?: boolean };

/** By entity, what its unwritten properties held when it was last loaded or flushed. */
const known = new WeakMap<object, Row>();

const isToOne = ({ kind, owner }: EntityProperty): boolean => owner && kind.endsWith(":1");
const isUnwritten = ({ persist, formula }: EntityProperty): boolean =>
  persist === false || formula !== undefined;
const storedRelations = ({ relations }: EntityMetadata): Relation[] =>
  relations.filter((one) => isToOne(one) && !isUnwritten(one));

function propertyOf({ props }: EntityMetadata, column: string): EntityProperty | undefined {
  return props.find(({ kind, fieldNames }) => kind === "scalar" && fieldNames?.[0] === column);
}

/** The values that a target gives the relation's columns. */
function keyOf(target: Row, { targetKey }: Relation, platform: Platform): unknown[] {
  const meta = wrap(target, true).__meta;
  const key = targetKey ? meta.props.filter(({ name }) => name === targetKey) : meta.getPrimaryProps();
  return key.flatMap((part) =>
    part.targetMeta
      ? keyOf(target[part.name] as Row, part, platform)
      : [toStored(part, target[part.name], platform)],
  );
}

function textOf(values: unknown): string {
  return Utils.getPrimaryKeyHash([values].flat(Infinity) as string[]);
}

/** Whether the program has set the property. A query that sets it leaves the same in the snapshot. */
function isEdited(entity: Row, name: string, stored: () => unknown): boolean {
  const value = entity[name];
  if (value === undefined || value === known.get(entity)?.[name]) return false;
  const loaded = (wrap(entity, true).__originalEntityData as Row | undefined)?.[name];
  if (loaded === undefined || loaded === null || value === null) return loaded !== value;
  return textOf(loaded) !== textOf(stored());
}

/** Points the relation at the row that its columns' properties name, if one of those was edited. */
function followColumns(entity: Row, meta: EntityMetadata, relation: Relation, em: EntityManager): void {
  const { name, fieldNames, targetMeta, targetKey } = relation;
  const platform = em.getPlatform();
  const properties = fieldNames.flatMap((column) => propertyOf(meta, column) ?? []);
  const stored = (one: EntityProperty): unknown => toStored(one, entity[one.name], platform);
  const edited = properties.find((one) => isUnwritten(one) && isEdited(entity, one.name, () => stored(one)));
  if (!edited || !targetMeta) return;
  const key = properties.map(stored);
  const current = entity[name] as Row | null | undefined;
  if (current && textOf(keyOf(current, relation, platform)) === textOf(key)) return;
  // Where the relation was set as well, it has the last word.
  const loaded = (wrap(entity, true).__originalEntityData as Row | undefined)?.[name];
  const held = current ? keyOf(current, relation, platform) : null;
  if (loaded !== undefined && !relation.polymorphic && textOf(loaded) !== textOf(held)) return;
  const isNull = key.includes(null);
  const clearsMore =
    isNull &&
    properties.some(
      (one) =>
        isUnwritten(one) &&
        relation.ownColumns?.includes(one.fieldNames[0] ?? "") &&
        entity[one.name] !== null,
    );
  if (relation.primary || relation.polymorphic || clearsMore || key.includes(undefined)) {
    throw new Error(
      `MikroORM cannot write ${meta.className}.${edited.name} alone. Set ${name} instead (mikro-orm-paired-columns).`,
    );
  }
  const id = key.length > 1 ? Utils.mapFlatCompositePrimaryKey(key as string[], relation) : key[0];
  const options = { convertCustomTypes: true, key: targetKey };
  entity[name] = isNull
    ? null
    : em.getReference(entityRef(targetMeta) as never, id as never, options as object);
}

function refuseDerived(entity: Row, meta: EntityMetadata, em: EntityManager): void {
  for (const relation of meta.relations.filter((one) => isToOne(one) && isUnwritten(one))) {
    const { name, formula, fieldNames } = relation;
    // A relation of the program's own, with no column behind it.
    if (!formula && !propertyOf(meta, fieldNames?.[0] ?? "")) continue;
    const before = known.get(entity)?.[name];
    // MikroORM itself clears a relation whose target is removed.
    if (
      before === undefined ||
      em
        .getUnitOfWork()
        .getRemoveStack()
        .has(before as object)
    )
      continue;
    if (!isEdited(entity, name, () => keyOf(entity[name] as Row, relation, em.getPlatform()))) continue;
    throw new Error(
      `MikroORM cannot write ${meta.className}.${name} on a saved row. Set its columns instead (mikro-orm-derived-navigation).`,
    );
  }
}

function remember({ entity, meta }: Pick<EventArgs<Row>, "entity" | "meta">): void {
  known.set(
    entity,
    Object.fromEntries(meta.props.filter(isUnwritten).map(({ name }) => [name, entity[name]])),
  );
}

/** Shows in the properties what the relations have just written. */
function showColumns({ entity, meta, em, changeSet }: EventArgs<Row>): void {
  const platform = em.getPlatform();
  for (const relation of storedRelations(meta)) {
    const target = entity[relation.name] as Row | null | undefined;
    if (target === undefined || relation.polymorphic || !(relation.name in (changeSet?.payload ?? {})))
      continue;
    const key = target && keyOf(target, relation, platform);
    for (const [at, column] of relation.fieldNames.entries()) {
      const property = propertyOf(meta, column);
      if (!property || !isUnwritten(property) || (!key && !relation.ownColumns?.includes(column))) continue;
      const { name, customType, runtimeType } = property;
      const value = key ? key[at] : null;
      if (value == null) entity[name] = value;
      else if (customType) entity[name] = customType.convertToJSValue(value, platform);
      else entity[name] = runtimeType === "number" ? Number(value) : value;
    }
  }
  remember({ entity, meta });
}

const subscriber: EventSubscriber<Row> = {
  onLoad: remember,
  beforeFlush({ em, uow }: FlushEventArgs) {
    for (const entity of uow.getIdentityMap().values() as Row[]) {
      const { __meta: meta, __originalEntityData: snapshot } = wrap(entity, true);
      if (!snapshot || meta.readonly || uow.getRemoveStack().has(entity)) continue;
      refuseDerived(entity, meta, em);
      for (const relation of storedRelations(meta)) followColumns(entity, meta, relation, em);
      remember({ entity, meta });
    }
  },
  beforeCreate({ entity, meta, em }) {
    for (const relation of storedRelations(meta)) {
      if (entity[relation.name] === undefined && !relation.primary) followColumns(entity, meta, relation, em);
    }
  },
  afterCreate: showColumns,
  afterUpdate: showColumns,
};

/** Keeps a relation and the properties of its columns in step, so that no edit of either is lost. */
export const foreignKeys = subscription(subscriber);

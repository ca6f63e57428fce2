// A foreign key is mapped twice: as a relation and as a property. MikroORM writes one and ignores the other.
import {
  Utils,
  wrap,
  type Configuration,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type EventArgs,
  type EventSubscriber,
  type FlushEventArgs,
  type Platform,
} from "@mikro-orm/core";
import {
  configuring,
  entityRef,
  subscribe,
  toStored,
  type Covers,
  type EntityRef,
  type Row,
} from "./correction.js";

type Relation = EntityProperty & { readonly targetKey?: string; readonly polymorphic?: boolean };

/** By entity, what its unwritten properties held when it was last loaded or flushed. */
const known = new WeakMap<object, Row>();

const isToOne = ({ kind, owner }: EntityProperty): boolean => owner && kind.endsWith(":1");
const isUnwritten = ({ persist, formula }: EntityProperty): boolean =>
  persist === false || formula !== undefined;
const storedRelations = ({ relations }: EntityMetadata): Relation[] =>
  relations.filter((one) => isToOne(one) && !isUnwritten(one));

function propertyOf({ props }: EntityMetadata, column: string): EntityProperty | undefined {
  return props.find(
    ({ kind, getter, fieldNames }) => kind === "scalar" && !getter && fieldNames?.[0] === column,
  );
}

function propertiesOf(meta: EntityMetadata, { fieldNames }: Relation): EntityProperty[] {
  return fieldNames.flatMap((column) => propertyOf(meta, column) ?? []);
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

function idOf(key: unknown[], relation: Relation): unknown {
  return key.length > 1 ? Utils.mapFlatCompositePrimaryKey(key as string[], relation) : key[0];
}

function pairedRefusal({ className }: EntityMetadata, property: EntityProperty, { name }: Relation): Error {
  return new Error(
    `MikroORM cannot write ${className}.${property.name} alone. Set ${name} instead (mikro-orm-paired-columns).`,
  );
}

/** Points the relation at the row that its columns' properties name, if one of those was edited. */
function followColumns(entity: Row, meta: EntityMetadata, relation: Relation, em: EntityManager): void {
  const { name, targetMeta, targetKey } = relation;
  const platform = em.getPlatform();
  const properties = propertiesOf(meta, relation);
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
  if (relation.primary || relation.polymorphic || clearsMore || key.includes(undefined))
    throw pairedRefusal(meta, edited, relation);
  const id = idOf(key, relation);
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
    // An upsert has no change set.
    const isWritten = !changeSet || relation.name in changeSet.payload;
    if (target === undefined || relation.polymorphic || !isWritten) continue;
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

/** On a new object, a relation that was given wins over its columns. */
function followEdits(entity: Row, meta: EntityMetadata, em: EntityManager): void {
  const isNew = !wrap(entity, true).__originalEntityData;
  for (const relation of storedRelations(meta)) {
    if (!isNew || (entity[relation.name] === undefined && !relation.primary))
      followColumns(entity, meta, relation, em);
  }
}

function subscriberFor(covers: Covers): EventSubscriber<Row> {
  const ifCovered = (handle: (args: EventArgs<Row>) => void) => (args: EventArgs<Row>) => {
    if (covers(args.meta)) handle(args);
  };
  return {
    onLoad: ifCovered(remember),
    beforeFlush({ em, uow }: FlushEventArgs) {
      for (const entity of uow.getIdentityMap().values() as Row[]) {
        const { __meta: meta, __originalEntityData: snapshot } = wrap(entity, true);
        if (!snapshot || meta.readonly || !covers(meta) || uow.getRemoveStack().has(entity)) continue;
        refuseDerived(entity, meta, em);
        followEdits(entity, meta, em);
        remember({ entity, meta });
      }
    },
    beforeCreate: ifCovered(({ entity, meta, em }) => followEdits(entity, meta, em)),
    afterCreate: ifCovered(showColumns),
    afterUpdate: ifCovered(showColumns),
    afterUpsert: ifCovered(showColumns),
  };
}

/** The data of an upsert with relations in the place of their columns' properties, which MikroORM 7 drops. */
function withRelations(data: Row, meta: EntityMetadata, em: EntityManager): Row {
  if (Utils.isEntity(data as unknown)) {
    followEdits(data, meta, em);
    return data;
  }
  const row = { ...data };
  for (const relation of storedRelations(meta).filter(({ polymorphic }) => !polymorphic)) {
    const properties = propertiesOf(meta, relation);
    const given = properties.filter((one) => isUnwritten(one) && data[one.name] !== undefined);
    for (const { name } of given) Reflect.deleteProperty(row, name);
    if (!given[0] || data[relation.name] !== undefined) continue;
    const key = properties.map(({ name }) => data[name]);
    if (key.includes(undefined)) throw pairedRefusal(meta, given[0], relation);
    row[relation.name] = key.includes(null) ? null : idOf(key, relation);
  }
  return row;
}

/** The options of an upsert, likewise. */
function withRelationNames(options: Row = {}, meta: EntityMetadata): Row {
  const writerOf = (name: string): string =>
    storedRelations(meta).find((relation) =>
      propertiesOf(meta, relation).some((one) => one.name === name && isUnwritten(one)),
    )?.name ?? name;
  const lists = Object.entries(options).flatMap(([option, names]) =>
    option.endsWith("Fields") && Array.isArray(names) ? [[option, [...new Set(names.map(writerOf))]]] : [],
  );
  return { ...options, ...Object.fromEntries(lists) };
}

type Upsert = (this: EntityManager, target: unknown, data?: Row | Row[], options?: Row) => Promise<unknown>;

/** No event sees the data of an upsert whole, so the instance's entity managers get a subclass. */
function correctUpserts(config: Configuration, covers: Covers): void {
  const corrected = (usual: Upsert): Upsert =>
    async function (target, data, options) {
      const rows = [data ?? target].flat() as Row[];
      const entity = data ? target : rows[0]?.constructor;
      const meta = entity ? this.getMetadata().get(entity as EntityRef) : undefined;
      if (!meta || !covers(meta)) return usual.call(this, target, data, options);
      const all = rows.map((row) => withRelations(row, meta, this));
      return usual.call(
        this,
        target,
        data && (Array.isArray(data) ? all : all[0]),
        withRelationNames(options, meta),
      );
    };
  const driver = config.getDriver();
  const create = driver.createEntityManager.bind(driver);
  driver.createEntityManager = (...args) => {
    const em = create(...args);
    const Subclass = class extends (em.constructor as new () => object) {};
    const { upsert, upsertMany } = em as unknown as Record<"upsert" | "upsertMany", Upsert>;
    Object.assign(Subclass.prototype, { upsert: corrected(upsert), upsertMany: corrected(upsertMany) });
    return Object.setPrototypeOf(em, Subclass.prototype);
  };
}

/** Keeps a relation and the properties of its columns in step, so that no edit of either is lost. */
export const foreignKeys = configuring(
  (config, covers = () => true) => {
    subscribe(config, subscriberFor(covers));
    correctUpserts(config, covers);
  },
  { driver: ["createEntityManager"] },
);

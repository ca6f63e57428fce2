import type { Entity, Property } from "../../../model/entity.js";
import { referencesOf, type KeyNavigation, type Navigation } from "../../../model/navigation.js";
import { isUsableColumnName } from "../names.js";
import { isPlainIndex } from "../indexes.js";
import { typeOf } from "../types/type-of.js";
import { keyReferences } from "./key-references.js";
import type { Keys, Reference } from "./keys.js";
import { polymorphicOwners, type PolymorphicOwner } from "./polymorphic-owners.js";

/** A relation that MikroORM reads and writes through the foreign key's own columns. */
export interface Stored {
  /** In the order of the target's key. */
  readonly columns: readonly Property[];
  /** Those of them that nothing else writes. */
  readonly own: readonly Property[];
  readonly primary: boolean;
  /** The unique property that it points at, in place of the key. */
  readonly targetKey?: string;
}

/** What writes the columns of each foreign key. A reference that is not `stored` is read by a formula. */
export interface Bindings {
  readonly stored: ReadonlyMap<Navigation, Stored>;
  readonly owners: ReadonlyMap<Entity, readonly PolymorphicOwner[]>;
  /** Properties that only show a column, which a relation writes. */
  readonly writtenByRelation: ReadonlySet<Property>;
}

/** MikroORM 7 can point at one other column, if it finds a plain unique key on it. */
function targetKeyOf({ columns, target: name }: KeyNavigation, keys: Keys): string | undefined {
  const [pair, ...more] = columns;
  const target = keys.index.entity(name);
  if (!pair || more.length > 0 || keys.orm.major < 7) return undefined;
  if (target.readOnly || target.inheritance) return undefined;
  // It finds the target by the value as text, which loses bytes and milliseconds.
  const property = keys.index.propertyOfColumn(target, pair.targetColumn);
  if (!property || /^(Buffer|Date)$/.test(typeOf(property, keys.orm.database).valueType)) return undefined;
  const isUnique = target.table.indexes.some(
    (one) =>
      isPlainIndex(one) && one.unique && one.parts.length === 1 && one.parts[0]?.column === pair.targetColumn,
  );
  const isScalar = referencesOf(target).every((one) =>
    one.columns.every(({ column }) => column !== pair.targetColumn),
  );
  return isUnique && isScalar && isUsableColumnName(pair.targetColumn, keys.orm)
    ? pair.targetProperty
    : undefined;
}

/** One id column for several tables, with no constraint: only a look at each table tells which one is meant. */
export function isOwnerById({ entity, navigation }: Reference): boolean {
  const column = navigation.columns[0]?.column;
  const isSingle = (one: KeyNavigation): boolean =>
    one.columns.length === 1 && one.columns[0]?.column === column;
  const isOpen = !navigation.foreignKey && navigation.conditions.length === 0 && isSingle(navigation);
  return isOpen && referencesOf(entity).some((one) => one !== navigation && isSingle(one));
}

/** MikroORM takes false for no key, and so would not write a relation to that row. */
function hasBooleanKey(entity: Entity, keys: Keys): boolean {
  const [key, ...more] = keys.of(entity);
  return key !== undefined && more.length === 0 && typeOf(key, keys.orm.database).valueType === "boolean";
}

/** The properties that the relation would write, if MikroORM can store it. */
function storable(reference: Reference, keys: Keys): Property[] | undefined {
  const { entity, navigation } = reference;
  if (navigation.conditions.length > 0 || isOwnerById(reference)) return undefined;
  if (hasBooleanKey(keys.index.entity(navigation.target), keys)) return undefined;
  const names =
    keys.joinColumns(navigation.columns, keys.index.entity(navigation.target)) ??
    (targetKeyOf(navigation, keys) ? navigation.columns.map(({ column }) => column) : []);
  const columns = names.flatMap((name) => keys.index.propertyOfColumn(entity, name) ?? []);
  const { inheritance } = entity;
  const discriminator = inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator;
  const isWritable = ({ name, column }: Property): boolean =>
    name !== discriminator && !column.generated && isUsableColumnName(column.name, keys.orm);
  return columns.length > 0 && columns.every(isWritable) ? columns : undefined;
}

/** MikroORM lets one property write a column, save that a relation of several columns may share some. */
export function bindReferences(keys: Keys, hidden: ReadonlySet<Navigation>): Bindings {
  const { entities } = keys.index.model;
  const owners = new Map(entities.map((entity) => [entity, polymorphicOwners(entity, keys)]));
  const writtenByRelation = new Set([...owners.values()].flat().flatMap(({ properties }) => properties));
  const candidates = entities
    .flatMap((entity) => referencesOf(entity).map((navigation) => ({ entity, navigation })))
    .flatMap((reference) => {
      const columns = hidden.has(reference.navigation) ? undefined : storable(reference, keys);
      return columns ? [{ ...reference, columns }] : [];
    });
  const primaries = keyReferences(candidates, keys);
  const rank = ({ navigation, columns }: (typeof candidates)[number]): number =>
    primaries.has(navigation) ? 0 : 2 * columns.length + Number(!navigation.foreignKey);

  const stored = new Map<Navigation, Stored>();
  for (const { entity, navigation, columns } of candidates.sort((one, other) => rank(one) - rank(other))) {
    const primary = primaries.has(navigation);
    const isFree = (property: Property): boolean =>
      !property.primary && !writtenByRelation.has(property) && entity.properties.includes(property);
    const own = primary ? columns : columns.filter(isFree);
    if (own.length === 0 && columns.length === 1) continue;
    for (const property of own) writtenByRelation.add(property);
    const pointsAtKey = keys.joinColumns(navigation.columns, keys.index.entity(navigation.target));
    const targetKey = pointsAtKey ? undefined : targetKeyOf(navigation, keys);
    stored.set(navigation, { columns, own, primary, targetKey });
  }
  return { stored, owners, writtenByRelation };
}

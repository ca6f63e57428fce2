// What the table of safeguards asks about an entity.
import type { Entity, Property } from "../../model/entity.js";
import { referencesOf } from "../../model/navigation.js";
import type { Options } from "../../render/literal.js";
import { collationMismatches } from "../shared/collated-columns.js";
import { isSqliteGuid } from "../shared/driver-values.js";
import { keyFilling } from "../shared/key-filling.js";
import { jsonType } from "../shared/value-type.js";
import { isWanted } from "./orm-profile.js";
import { looseColumnsOf, type LooseColumn } from "./plan/foreign-key-values.js";
import { keyGetterOf } from "./plan/key-getters.js";
import type { Plan } from "./plan/plan.js";
import { customTypes } from "./types/custom-types.js";
import { typeOf } from "./types/type-of.js";

/** The alias of a joined column starts with a letter of up to four bytes, a number and two underscores. */
const longestColumnName = 63 - 9;

const isFreeText = ({ column }: Property): boolean => /char|text|clob/.test(column.type.name);
const isLong = (name: string): boolean => Buffer.byteLength(name) > longestColumnName;
const hasLinks = ({ navigations }: Entity): boolean =>
  navigations.some(({ kind }) => kind === "many-to-many");

export function propertiesOfType(valueType: string, { properties }: Entity, { orm }: Plan): Property[] {
  return properties.filter((property) => typeOf(property, orm.database).valueType === valueType);
}

function keyPartsOfType(valueType: string, entity: Entity, { keys, orm }: Plan): Property[] {
  return keys.of(entity).filter((property) => typeOf(property, orm.database).valueType === valueType);
}

export function losesTimes(entity: Entity, plan: Plan): string | undefined {
  const times = propertiesOfType("Date", entity, plan);
  if (times.some(({ primary, joined }) => primary || joined)) return "it has a time in a key";
  const isZero = ({ column: { default: initial } }: Property): boolean =>
    initial?.kind === "literal" && /^(\d{4}-00-|\d{4}-\d\d-00|0$|-?infinity)/.test(initial.value);
  return times.some(isZero) ? "a default is a time that no Date can hold" : undefined;
}

export function hasInexactIntegers({ properties }: Entity, { orm }: Plan): boolean {
  return properties
    .map((property) => typeOf(property, orm.database).type)
    .some((type) => type === customTypes.tinyintBoolean || type === customTypes.wideInteger);
}

/** Why a read-only getter beside each relation will not do, if it will not. */
export function losesForeignKeys(entity: Entity, plan: Plan): string | undefined {
  if (entity.readOnly || plan.keys.of(entity).length === 0) return undefined;
  const isDerived = referencesOf(entity).some((one) => !plan.stored.has(one));
  if (isDerived) return "MikroORM reads one of its relations by a formula";
  const lacksGetter = (one: Property): boolean =>
    plan.writtenByRelation.has(one) && !keyGetterOf(entity, one, plan);
  return entity.properties.some(lacksGetter)
    ? "a foreign key may hold more than its relation shows"
    : undefined;
}

/** Only two engines let a foreign key name no row, but none sees to it that the row is of the subclass. */
export function mayLackTarget(entity: Entity, { index, orm }: Plan): boolean {
  const isLax = /^(sqlite|mysql)$/.test(orm.database.engine);
  return referencesOf(entity).some(
    ({ required, target }) => required && (isLax || index.tableParent(index.entity(target)) !== undefined),
  );
}

export function isSubclassWithCollection(entity: Entity, { parents, index }: Plan): boolean {
  const isSubclass = parents.has(entity.name) || index.tableParent(entity) !== undefined;
  return isSubclass && entity.navigations.some(({ kind }) => kind.endsWith("-to-many"));
}

export function hasBaseRows({ inheritance }: Entity): boolean {
  return (
    inheritance?.strategy === "table-per-hierarchy" && !inheritance.parent && inheritance.value !== undefined
  );
}

export function hasFilledValues(entity: Entity, { keys, orm }: Plan): boolean {
  const hasDefaults =
    orm.database.engine === "sqlite" && entity.properties.some(({ column }) => column.default);
  return hasDefaults || keys.of(entity).some(({ column }) => keyFilling(entity.table, column));
}

export function misprintsKey(entity: Entity, plan: Plan): string | undefined {
  if (keyPartsOfType("Buffer", entity, plan).length > 0) return "it has bytes in its key";
  const hasTime = plan.keys.of(entity).length > 1 && keyPartsOfType("Date", entity, plan).length > 0;
  return hasTime ? "it has a time in its key" : undefined;
}

export function hasJoinedTextKey(entity: Entity, { keys }: Plan): boolean {
  const key = keys.of(entity);
  return key.length === 1 && key.every(isFreeText) && entity.navigations.length > 0;
}

/** SQLite's keys that are read as a `bigint`. */
export function wideKeyParts({ properties }: Entity, { orm, writtenByRelation }: Plan): Property[] {
  if (orm.database.engine !== "sqlite") return [];
  return properties.filter(
    (one) => typeOf(one, orm.database).type === "bigint" && !writtenByRelation.has(one),
  );
}

/** The entities' loose columns: all if the safeguard was asked for, and otherwise those that need it. */
export function guardedColumns(name: string, entities: readonly Entity[], plan: Plan): LooseColumn[] {
  const columns = entities.flatMap((entity) => looseColumnsOf(entity, plan));
  return isWanted(name, plan.orm) ? columns : columns.filter(({ isRetyped }) => isRetyped);
}

export function comparisonsOf(entities: readonly Entity[], plan: Plan): Options {
  const tables = new Map<string, Options>();
  for (const { table, column, comparison } of guardedColumns("respelledKeys", entities, plan)) {
    if (comparison) tables.set(table, { ...tables.get(table), [column]: comparison });
  }
  return Object.fromEntries(tables);
}

/** The collations of the targets, for the foreign keys of SQLite that have another. */
export function targetCollations(entity: Entity, { index }: Plan): string[] {
  return entity.navigations
    .flatMap((one) => collationMismatches(entity, one, index))
    .map(({ collation }) => collation);
}

export function writesJson(entity: Entity, plan: Plan): boolean {
  return !entity.readOnly && propertiesOfType(jsonType, entity, plan).length > 0;
}

export function hasTextKeyParts(entity: Entity, plan: Plan): boolean {
  return keyPartsOfType("string", entity, plan).filter(isFreeText).length > 1;
}

export function hasGuidKey(entity: Entity, plan: Plan): boolean {
  const parts = plan.orm.database.engine === "sqlite" ? keyPartsOfType("string", entity, plan) : [];
  return parts.some(({ column }) => isSqliteGuid(column.type));
}

export function isWideLinkEnd(entity: Entity, plan: Plan): boolean {
  if (plan.keys.of(entity).length < 2 || keyPartsOfType("bigint", entity, plan).length === 0) return false;
  // The config may have left out the navigation on this side.
  const leadsHere = ({ navigations }: Entity): boolean =>
    navigations.some(({ kind, target }) => kind === "many-to-many" && target === entity.name);
  return hasLinks(entity) || plan.index.model.entities.some(leadsHere);
}

export function hasBitKey({ properties }: Entity, { orm }: Plan): boolean {
  const isBitKey = ({ primary, joined, column: { type } }: Property): boolean =>
    Boolean(primary || joined) && type.name === "bit" && type.length !== 1;
  return orm.database.product === "MariaDB" && properties.some(isBitKey);
}

export function hasListedBigint(entity: Entity, { keys, orm }: Plan): boolean {
  const key = keys.of(entity);
  const isListed = orm.database.product === "MySQL" && (key.length > 1 || hasLinks(entity));
  return isListed && key.some(({ column }) => column.type.name === "bigint");
}

export function hasTextInChecks({ table }: Entity, { orm }: Plan): boolean {
  return (
    orm.database.product === "MySQL" &&
    table.checks.some(({ expression }) => /['\P{ASCII}]/u.test(expression))
  );
}

/** Whether a join selects one of its columns or formulas under an alias that PostgreSQL would cut. */
export function hasLongAliases(entity: Entity, { orm, stored }: Plan): boolean {
  if (orm.database.engine !== "postgres" || entity.navigations.length === 0) return false;
  const formulas = referencesOf(entity).flatMap((one) => (stored.has(one) ? [] : `${one.name}_key_formula`));
  return [...entity.properties.map(({ column }) => column.name), ...formulas].some(isLong);
}

export function hasLongNames({ properties, navigations }: Entity, { orm }: Plan): boolean {
  const names = [
    ...properties.map(({ column }) => column.name),
    ...navigations.map(({ name }) => `${name}_key_formula`),
  ];
  return orm.database.engine === "postgres" && names.some(isLong);
}

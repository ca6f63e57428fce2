// Where an `include` would merge rows, match the wrong ones or lose an attribute.
import type { Engine } from "../../../catalog/catalog.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { onlyPair } from "../association.js";
import type { Shapes } from "../context.js";
import { isTime } from "./columns.js";

export function whyGuardedIncludes(entity: Entity, { index }: Shapes): string | undefined {
  for (const navigation of entity.navigations) {
    const target = index.entity(navigation.target);
    if (index.tableParent(entity) || index.tableParent(target)) return "it joins a subclass";
    if (entity.key.length === 0 || target.key.length === 0) return "it joins rows that have no key";
    if (navigation.kind !== "many-to-many" && navigation.conditions.length > 0)
      return "it joins under a condition";
  }
  return undefined;
}

/** Sequelize tells joined rows apart by these parts of their keys as one text, in which a time has only seconds. */
function mayPrintAlike(parts: readonly Property[], engine: Engine): boolean {
  const isCounted = ({ column }: Property): boolean =>
    Boolean(column.identity) || column.default?.kind === "sequence";
  if (parts.some((one) => isTime(one, engine)) && !parts.some(isCounted)) return true;
  const hasFixedWidth = (one: Property): boolean =>
    isTime(one, engine) ||
    /^(uuid|uniqueidentifier|n?char|character|binary|date)$/.test(one.column.type.name);
  return parts.filter((one) => !hasFixedWidth(one)).length > 1;
}

/** Whether an include of one list, to or from the entity, can merge its rows. Within a list, the foreign key is the same. */
export function mergesInLists(entity: Entity, { index, engine, lists }: Shapes): boolean {
  const key = index.rootOf(entity).properties.filter(({ primary }) => primary);
  return (lists.get(entity) ?? []).some(({ navigation, source }) => {
    const shared =
      navigation.kind === "one-to-many" && source !== entity && onlyPair(navigation).targetProperty;
    return mayPrintAlike(
      key.filter(({ name }) => name !== shared),
      engine,
    );
  });
}

/** Whether a list that is loaded by a query of its own, for several owners at once, can merge the entity's rows. */
export function mergesWhenSeparate(entity: Entity, { index, engine, lists }: Shapes): boolean {
  const isListed = lists.get(entity)?.some(({ kind, target }) => kind === "HasMany" && target === entity);
  return (
    isListed === true &&
    mayPrintAlike(
      index.rootOf(entity).properties.filter(({ primary }) => primary),
      engine,
    )
  );
}

function longestName(members: readonly { readonly name: string }[]): number {
  return members.reduce((most, { name }) => Math.max(most, Buffer.byteLength(name)), 0);
}

/** The bytes at which each engine cuts or refuses the alias of a column. */
const aliasLimits: Readonly<Record<Engine, number>> = {
  postgres: 63,
  mysql: 255,
  mssql: 128,
  sqlite: Infinity,
};

/** In a subquery, MySQL takes an alias for a column, whose limit is lower. */
function isTooLong(bytes: number, engine: Engine): boolean {
  return bytes > (engine === "mysql" ? 64 : aliasLimits[engine]);
}

/** Whether an include of one of the entity's own navigations passes the limit. */
export function hasLongAlias({ navigations }: Entity, { index, engine, links }: Shapes): boolean {
  return navigations.some((navigation) => {
    const target = index.rootOf(index.entity(navigation.target));
    const link = links.get(navigation.relationship);
    const linkEntity = navigation.kind === "many-to-many" && navigation.linkEntity;
    const ofLink = linkEntity
      ? index.entity(linkEntity).properties.map(({ name }) => name)
      : link?.attributes.values();
    const members = [
      ...index.tableFamily(target).flatMap((one) => one.properties),
      ...[...(ofLink ?? [])].map((name) => ({ name: `${link?.name}.${name}` })),
    ];
    return isTooLong(longestName([navigation]) + 1 + longestName(members), engine);
  });
}

/** Whether an alias can pass the limit in an include that is nested eight deep. */
export function mayHaveLongAliases({ entities, database: { engine } }: Model): boolean {
  const navigation = longestName(entities.flatMap(({ navigations }) => navigations));
  const property = longestName(entities.flatMap(({ properties }) => properties));
  return (
    8 * (navigation + 1) + property > aliasLimits[engine] || isTooLong(navigation + 1 + property, engine)
  );
}

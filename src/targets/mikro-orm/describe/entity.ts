import type { Entity } from "../../../model/entity.js";
import { referencesOf, type Navigation } from "../../../model/navigation.js";
import type { Options } from "../../../render/literal.js";
import { padded } from "../../shared/constants.js";
import { quoteName, quoteTable, schemaOf } from "../names.js";
import type { Plan } from "../plan/plan.js";
import { typeOf } from "../types/type-of.js";
import { checkedEnumsOf, describeConstraints, noConstraints } from "./constraints.js";
import { describeDerived, describeOwner } from "./derived-relation.js";
import { describeInverse, describeManyToMany } from "./inverse-relation.js";
import { keyHookOf, type KeyHook } from "./key-hook.js";
import type { EntityMapping, Member } from "./member.js";
import { selectedName, selectSql } from "./scalar-options.js";
import { describeScalar, describeSelector } from "./scalar.js";
import { deletionFilter } from "./settings.js";
import { describeStored } from "./stored-relation.js";

/** The query of a virtual entity. MikroORM selects all of it, so columns are cast and renamed here. */
function queryOf({ table, properties }: Entity, { orm }: Plan): string {
  const { database } = orm;
  const columns = properties.map((property) => {
    const name = quoteName(property.column.name, database.engine);
    const sql = selectSql(name, typeOf(property, database)).join("");
    const alias = quoteName(selectedName(property, orm), database.engine);
    return {
      isPlain: sql === alias && !property.column.invisible,
      sql: sql === alias ? sql : `${sql} as ${alias}`,
    };
  });
  const isWhole = columns.length === table.columns.length && columns.every(({ isPlain }) => isPlain);
  return `select ${isWhole ? "*" : columns.map(({ sql }) => sql).join(", ")} from ${quoteTable(table, database)}`;
}

/** As text, since MikroORM overlooks a 0, and with the spaces that the driver gives a `char` column. */
function discriminatorValueOf(entity: Entity, { index, orm }: Plan): string | undefined {
  const { inheritance, properties } = index.rootOf(entity);
  if (
    inheritance?.strategy !== "table-per-hierarchy" ||
    entity.inheritance?.strategy !== inheritance.strategy
  )
    return undefined;
  const column = properties.find(({ name }) => name === inheritance.discriminator)?.column;
  const { value } = entity.inheritance;
  return column && value !== undefined ? padded(value, column, orm.database.engine) : value?.toString();
}

/** A join looks for a link entity that states no schema in that of the table which it leads to. */
function statedSchemaOf(entity: Entity, { index, orm }: Plan): string | undefined {
  const { name, table } = entity;
  const linksAbroad = referencesOf(entity).some(({ target }) => {
    const end = index.entity(target);
    return (
      schemaOf(end.table, orm.database) !== undefined &&
      end.navigations.some((one) => one.kind === "many-to-many" && one.linkEntity === name)
    );
  });
  return linksAbroad ? table.schema : schemaOf(table, orm.database);
}

function entityOptions(entity: Entity, plan: Plan): Options {
  const { name, table, inheritance, readOnly } = entity;
  const { database } = plan.orm;
  if (plan.keys.of(entity).length === 0) return { expression: queryOf(entity, plan) };
  const hierarchy = inheritance?.strategy === "table-per-hierarchy" ? inheritance : undefined;
  const location = { schema: statedSchemaOf(entity, plan) };
  if (hierarchy?.parent) return { ...location, discriminatorValue: discriminatorValueOf(entity, plan) };
  return {
    tableName: table.name,
    ...location,
    readonly: readOnly || undefined,
    comment: readOnly || database.engine === "sqlite" ? undefined : table.comment,
    hasTriggers: table.hasTriggers,
    inheritance: plan.bases.has(name) && !plan.parents.has(name) ? "tpt" : undefined,
    discriminatorColumn: hierarchy?.discriminator,
    discriminatorValue: discriminatorValueOf(entity, plan),
    abstract: hierarchy && hierarchy.value === undefined ? true : undefined,
  };
}

function relationMembers(entity: Entity, navigation: Navigation, plan: Plan): Member[] {
  if (navigation.kind === "many-to-many") return [describeManyToMany(entity, navigation, plan)];
  if (!navigation.owner) return [describeInverse(navigation, plan)];
  const binding = plan.stored.get(navigation);
  return binding
    ? [describeStored({ entity, navigation }, binding, plan)]
    : describeDerived({ entity, navigation }, plan);
}

/** Of the properties that share a column, the first one writes it: so relations of several columns come late. */
function orderOf(navigation: Navigation, plan: Plan): number {
  return navigation.owner && navigation.kind !== "many-to-many"
    ? (plan.stored.get(navigation)?.columns.length ?? 1)
    : Infinity;
}

export function describeEntity(entity: Entity, plan: Plan): EntityMapping & KeyHook {
  const tableParent = plan.index.tableParent(entity);
  const joinedParent = plan.parents.get(entity.name);
  const enums = checkedEnumsOf(entity, plan);
  const keyHook = keyHookOf(entity, plan);
  const context = { entity, plan, checkedEnums: new Set(enums.keys()), filled: keyHook.filled };
  const owners = plan.owners.get(entity) ?? [];
  const members = [
    ...entity.properties
      .filter(({ primary }) => !(primary && joinedParent))
      .map((one) => describeScalar(one, context)),
    ...entity.properties.flatMap((one) => describeSelector(one, context)),
    ...owners.map(describeOwner),
    ...entity.navigations
      .toSorted((one, other) => Math.sign(orderOf(one, plan) - orderOf(other, plan)) || 0)
      .flatMap((navigation) => relationMembers(entity, navigation, plan)),
  ];
  const position = ({ keyPosition }: Member): number => keyPosition ?? entity.key.length;
  const hasTable = !tableParent && !entity.readOnly && plan.keys.of(entity).length > 0;
  return {
    ...keyHook,
    entity: {
      ...entity,
      accessors: entity.accessors.filter(({ name }) => !owners.some((one) => one.name === name)),
    },
    parent: tableParent?.name ?? joinedParent,
    options: entityOptions(entity, plan),
    filter: deletionFilter(entity),
    members: members.sort((one, other) => position(one) - position(other)),
    constraints: hasTable ? describeConstraints(entity, enums, plan) : noConstraints,
  };
}

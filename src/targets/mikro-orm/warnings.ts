import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity, Property } from "../../model/entity.js";
import { referencesOf, type Navigation } from "../../model/navigation.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import type { KeyHook } from "./describe/key-hook.js";
import type { EntityMapping } from "./describe/member.js";
import { settingWarnings } from "./describe/settings.js";
import { roundedKeyColumns, unfilledSelfColumns, unreadableKey } from "./key-sources.js";
import { isUsableColumnName } from "./names.js";
import type { Plan } from "./plan/plan.js";
import { isUnreachable } from "./plan/unreachable-columns.js";
import { typeOf } from "./types/type-of.js";

function columnWarnings({ tableId, readOnly }: Entity, property: Property, { orm }: Plan): Warning[] {
  const { column, typeOverride } = property;
  const object = `${tableId}.${column.name}`;
  if (!readOnly && !isUsableColumnName(column.name, orm)) {
    const message =
      "MikroORM cannot write a column of this name, so the property is read-only. Set it with SQL.";
    return [warning("mikro-orm-unwritable-column", object, message)];
  }
  const { unknown, valueType } = typeOf(property, orm.database);
  if (!unknown || typeOverride) return [];
  const message = `The type ${column.type.raw} is not known, so the property is ${valueType}. The config's "types" can say better.`;
  return [warning("unknown-type", object, message)];
}

function tableWarnings({ name, tableId, table, readOnly }: Entity, { index, keys }: Plan): Warning[] {
  if (isUnreachable(table.name)) {
    const message =
      "MikroORM takes the question mark for a placeholder, and so cannot query it. Reach it through a view.";
    return [warning("mikro-orm-unreachable-table", tableId, message)];
  }
  if (readOnly || keys.of(index.entity(name)).length > 0) return [];
  const message =
    "MikroORM cannot use the name of the table or of one of its columns, so the entity is read-only.";
  return [warning("mikro-orm-unwritable-table", tableId, message)];
}

function titleOf(entity: Entity, navigation: Navigation): string {
  const through =
    navigation.kind === "many-to-many"
      ? [navigation.linkTable.name]
      : navigation.columns.map(({ column }) => column);
  return `${entity.name}.${navigation.name} (${through.join(", ")})`;
}

function derivedWarnings({ entity, sources }: EntityMapping & KeyHook, plan: Plan): Warning[] {
  const owned = new Set(
    plan.owners.get(plan.index.entity(entity.name))?.flatMap(({ navigations }) => navigations),
  );
  return referencesOf(entity)
    .filter((one) => !entity.readOnly && !plan.stored.has(one) && !owned.has(one))
    .map((navigation) => {
      const limit = sources.has(navigation) ? "writes it only on insert" : "does not write it";
      const message = `MikroORM reads ${titleOf(entity, navigation)} by a formula, and ${limit}. Change its columns instead.`;
      return warning("mikro-orm-derived-navigation", entity.tableId, message);
    });
}

function keyWarnings({ name, tableId }: Entity, plan: Plan): Warning[] {
  return unreadableKey(plan.index.entity(name), plan).map((column) => {
    const message = `The server may fill ${column.name} but cannot return it, so an insert without it throws. Give it a value.`;
    return warning("mikro-orm-unreadable-key", tableId, message);
  });
}

function selfReferenceWarnings({ name, tableId }: Entity, plan: Plan): Warning[] {
  const columns = unfilledSelfColumns(plan.index.entity(name), plan).map((column) => column.name);
  if (columns.length === 0) return [];
  const message = `Each row must point at a row of this table by ${columns.join(", ")}, so a flush throws if that row is new and has no key yet. Give it its key, or flush it first.`;
  return [warning("mikro-orm-required-self-reference", tableId, message)];
}

function roundingWarnings({ name, tableId }: Entity, plan: Plan): Warning[] {
  const entity = plan.index.entity(name);
  if (!plan.safeguards.has("safeIntegers", entity)) return [];
  const columns = roundedKeyColumns(entity, plan).map((column) => column.name);
  const message = `A value beyond 2^53 in ${columns.join(", ")} throws, because the driver rounds it. If there can be one, choose bigint in the config's "types".`;
  return [warning("mikro-orm-large-integer-key", tableId, message)];
}

function strategyWarnings({ name, tableId, navigations }: Entity, { looseRelationships }: Plan): Warning[] {
  const loose = navigations.filter(({ relationship }) => looseRelationships.has(relationship));
  if (loose.length === 0) return [];
  const names = loose.map((navigation) => `${name}.${navigation.name}`).join(", ");
  const message = `The keys of ${names} can match in another case, padding or scale. Without ormOptions, select-in and balanced loading miss such rows.`;
  return [warning("mikro-orm-select-in-strategy", tableId, message)];
}

/** A relation writes all of its columns or clears them all. */
function pairWarnings({ name, tableId, readOnly }: Entity, { index, stored, owners }: Plan): Warning[] {
  const entity = index.entity(name);
  const optional = referencesOf(entity).filter((navigation) => {
    const { columns = [], own = [] } = stored.get(navigation) ?? {};
    return (
      own.length > 0 &&
      columns.length > 1 &&
      (own.length > 1 || own[0]?.nullable === false) &&
      columns.some(({ nullable }) => nullable)
    );
  });
  const names = [...optional, ...(owners.get(entity) ?? [])].map((one) => `${name}.${one.name}`);
  if (readOnly || names.length === 0) return [];
  const message = `MikroORM writes the columns of ${names.join(", ")} only together. Set the relation, and not one column.`;
  return [warning("mikro-orm-paired-columns", tableId, message)];
}

/** A query's own strategy overrides the one that the mapping gives. */
function joinWarnings({ entity, members }: EntityMapping, { index }: Plan): Warning[] {
  const module = new ModuleBuilder(index, entity.fileName);
  const names = members
    .filter(({ targets, options }) => targets && options(module)["strategy"] === "select-in")
    .map(({ name }) => `${entity.name}.${name}`);
  if (names.length === 0) return [];
  const message = `A join on ${names.join(", ")} fails or hides rows. Do not ask for the joined or balanced strategy there.`;
  return [warning("mikro-orm-joined-strategy", entity.tableId, message)];
}

export function warningsOf(mappings: readonly (EntityMapping & KeyHook)[], plan: Plan): Warning[] {
  const listed = new Set(plan.omitted.map(({ entity, navigation }) => `${entity.name}.${navigation.name}`));
  const omitted = plan.omitted.map(({ entity, navigation, reason }) => {
    const { owner, inverse, target } = navigation;
    const isListed = listed.has(`${target}.${inverse}`);
    const far = owner && inverse !== undefined && !isListed ? ` So is ${target}.${inverse}.` : "";
    const message = `${titleOf(entity, navigation)} is left out, because ${reason}.${far} Query by the columns instead.`;
    return warning("mikro-orm-navigation-left-out", entity.tableId, message);
  });
  const own = mappings.flatMap((mapping) => [
    ...tableWarnings(mapping.entity, plan),
    ...mapping.entity.properties.flatMap((property) => columnWarnings(mapping.entity, property, plan)),
    ...settingWarnings(plan.index.entity(mapping.entity.name), plan),
    ...derivedWarnings(mapping, plan),
    ...keyWarnings(mapping.entity, plan),
    ...selfReferenceWarnings(mapping.entity, plan),
    ...roundingWarnings(mapping.entity, plan),
    ...pairWarnings(mapping.entity, plan),
    ...joinWarnings(mapping, plan),
    ...strategyWarnings(mapping.entity, plan),
  ]);
  return [...plan.warnings, ...omitted, ...own];
}

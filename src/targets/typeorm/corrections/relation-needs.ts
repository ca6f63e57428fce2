import type { Table } from "../../../catalog/table.js";
import { warning } from "../../../diagnostics/warning.js";
import type { Entity, Property } from "../../../model/entity.js";
import {
  referencesOf,
  type KeyNavigation,
  type LinkNavigation,
  type Navigation,
} from "../../../model/navigation.js";
import { isSqliteGuid } from "../../shared/driver-values.js";
import { looseComparison } from "../../shared/loose-comparison.js";
import type { OrmProfile } from "../dialects/dialect.js";
import { dialects } from "../dialects/dialects.js";
import type { EntityMapping, RelationMapping } from "../mapping.js";
import type { MappingContext } from "../context.js";
import { longestQueryAlias, usualAliasLimits } from "./aliases.js";
import type { Needs, Refusal } from "./needs.js";

export type NeedsOf = (entity: Entity) => Needs;

interface End {
  readonly table: Table;
  readonly property: Property;
}

/** Whether the database may find two values equal that TypeORM does not, or the other way round. */
function differInJavaScript(ends: readonly [End, End], orm: OrmProfile): boolean {
  const { database } = orm;
  const [own, other] = ends.map(({ property }) => dialects[database.engine].typeOf(property, orm).valueType);
  if (own !== other || (own !== "string" && own !== "number")) return true;
  if (ends.some(({ table, property }) => looseComparison(database, table, property.column))) return true;
  // A string of digits has as many decimals as its column, or in a bare `numeric` as it was given.
  const scales = ends.map(({ property: { column } }) =>
    column.type.name === "numeric" && column.type.precision === undefined ? NaN : (column.type.scale ?? 0),
  );
  return own === "string" && scales[0] !== scales[1];
}

/** TypeORM makes the name of a parameter or a property out of that of a column. */
export function isOddName(name: string): boolean {
  return !/^\w+$/.test(name);
}

function endsOf(navigation: Navigation, entity: Entity, { index }: MappingContext): [End, End][] {
  const target = index.entity(navigation.target);
  const endAt = (holder: Entity, column: string): End | undefined => {
    const property = index.propertyOfColumn(holder, column);
    return property && { table: holder.table, property };
  };
  const pair = (own: End | undefined, other: End | undefined): [End, End][] =>
    own && other ? [[own, other]] : [];
  if (navigation.kind !== "many-to-many") {
    return navigation.columns.flatMap((one) =>
      pair(endAt(entity, one.column), endAt(target, one.targetColumn)),
    );
  }
  const { linkTable: table, near, far } = navigation;
  const linkEnd = (name: string): End | undefined => {
    const column = table.columns.find((one) => one.name === name);
    return column && { table, property: { name, column, primary: true, nullable: false } };
  };
  return [
    ...near.columns.flatMap((one) => pair(linkEnd(one.column), endAt(entity, one.targetColumn))),
    ...far.columns.flatMap((one) => pair(linkEnd(one.column), endAt(target, one.targetColumn))),
  ];
}

/** Why a plain save would harm a row through the relation, if it would, and how much must be refused. */
function savingFault(
  { options }: RelationMapping,
  navigation: KeyNavigation,
  columns: readonly Property[],
  table: Table,
  shared: ReadonlySet<string>,
): [Refusal, string] | undefined {
  const { foreignKey, required } = navigation;
  if (new Set(columns.map(({ nullable }) => nullable)).size > 1) {
    return ["needsGeneratedSource", "is optional but has a required column"];
  }
  if (columns.length > 1 && columns.some(({ primary }) => primary)) {
    return ["needsGeneratedSource", "has several columns, and shares some with the key"];
  }
  if (options.persistence === false || columns.some(({ column }) => shared.has(column.name))) {
    return ["writesNeedGeneratedSource", "shares a column with another relation"];
  }
  if (required) return undefined;
  // TypeORM writes a navigation that was loaded as null.
  if (!foreignKey || foreignKey.unverified)
    return ["writesNeedGeneratedSource", "may name a row that is not there"];
  const isWatched = table.hasUpdateTrigger === true || table.systemVersioned === true;
  return isWatched
    ? ["writesNeedGeneratedSource", "would be written unchanged, which the server records"]
    : undefined;
}

/** A short list of codes or a part of a composite key, which often starts at 0. */
function isNumberedByHand({ column }: Property, isPart: boolean): boolean {
  const types = isPart ? /^(tiny|small|medium|big)?int(eger)?$/ : /^(tiny|small)int/;
  return !column.identity && column.default?.kind !== "sequence" && types.test(column.type.name);
}

/** TypeORM also compares the keys of both ends, whichever columns the relation has. */
function hasObjectInKey(entity: Entity, { index, orm }: MappingContext): boolean {
  const { typeOf } = dialects[orm.database.engine];
  const { properties } = index.rootOf(entity);
  const mayBeBytes = ({ column }: Property): boolean =>
    orm.database.engine === "sqlite" && isSqliteGuid(column.type);
  return properties.some(
    (one) => one.primary && (/^(Date|Buffer)$/.test(typeOf(one, orm).valueType) || mayBeBytes(one)),
  );
}

/** The driver gives a `Date` for a day, which TypeORM 0.3's `query` strategy compares with the entity's string. */
function comparesDays(
  entities: readonly Entity[],
  ends: readonly [End, End][],
  context: MappingContext,
): boolean {
  if (context.orm.database.engine === "sqlite") return false;
  const keys = entities.flatMap((one) =>
    context.index.rootOf(one).properties.filter(({ primary }) => primary),
  );
  const joined = ends.flat().map(({ property }) => property);
  return [...keys, ...joined].some(({ column }) => column.type.name === "date");
}

/** Why TypeORM, left to itself, would not find the rows that the relation links, if it would not. */
function matchingFault(
  navigation: Navigation,
  entity: Entity,
  ends: readonly [End, End][],
  context: MappingContext,
): string | undefined {
  if (navigation.kind !== "many-to-many") {
    if (navigation.conditions.length > 0) return "has a condition";
  } else {
    const target = context.index.entity(navigation.target);
    const tables = [entity.table, navigation.linkTable, target.table];
    if (tables.some(({ name }) => context.repeatedNames.has(name)))
      return "joins a table whose name another schema has too";
    const keys = [entity, target].flatMap((one) => context.index.rootOf(one).key);
    if (ends.length !== keys.length || ends.some(([, { property }]) => !property.primary))
      return "links by another key than the primary one";
  }
  return ends.some((pair) => differInJavaScript(pair, context.orm))
    ? "has a key that only the database can match"
    : undefined;
}

/** A column that points at another foreign key. TypeORM nests the stored id of such a relation, and so sees a change. */
function nestedColumn(ends: readonly [End, End][], target: Entity): string | undefined {
  const joinColumns = referencesOf(target).flatMap(({ columns }) => columns.map(({ column }) => column));
  const pair = ends.find(
    ([own, other]) => !own.property.primary && joinColumns.includes(other.property.column.name),
  );
  return pair?.[0].property.column.name;
}

function addLoadingNeeds(
  navigation: KeyNavigation | LinkNavigation,
  entity: Entity,
  ends: readonly [End, End][],
  needsOf: NeedsOf,
  aliasLimit: number,
  context: MappingContext,
): void {
  const needs = needsOf(entity);
  const target = context.index.entity(navigation.target);
  const name = `${entity.name}.${navigation.name}`;
  const column = navigation.kind === "many-to-many" ? ends[0]?.[1] : ends[0]?.[0];
  const refuse = (reason: string): void => {
    if (column) needs.refuse("needsGeneratedSource", column.property.column.name, `${name} ${reason}`);
  };
  if (ends.some(([own]) => isOddName(own.property.column.name))) {
    needs.steps.add("allowAnyName");
    refuse("has a column whose name TypeORM cannot use");
  }
  const { orm } = context;
  // TypeORM 0.3 hashes a long alias, but then looks for it by its name.
  const alias = orm.legacy ? longestQueryAlias(navigation, entity, target) : 0;
  const isTooLong = alias > usualAliasLimits[orm.database.engine];
  const fault =
    matchingFault(navigation, entity, ends, context) ?? (isTooLong ? "has long names" : undefined);
  // TypeORM's `query` strategy needs a key at both ends, and in 0.3 two tables.
  const failsByQuery =
    entity.readOnly ||
    target.readOnly ||
    (orm.legacy && (entity.tableId === target.tableId || comparesDays([entity, target], ends, context)));
  const nested =
    navigation.kind === "many-to-many" || entity.readOnly ? undefined : nestedColumn(ends, target);
  if (nested) needs.refuse("writesNeedGeneratedSource", nested, `${name} would be written on every save`);
  const isUnusual = alias > aliasLimit || [entity, target].some((one) => hasObjectInKey(one, context));
  if (!fault && !nested && !failsByQuery && !isUnusual) return;
  const hasConditions = navigation.kind !== "many-to-many" && navigation.conditions.length > 0;
  for (const one of [needs, needsOf(target)]) {
    one.steps.add("joinInSql");
    if (hasConditions) one.steps.add("rewriteSelects");
  }
  if (fault && (hasConditions || !entity.readOnly)) refuse(fault);
  else if (failsByQuery && !orm.correctsOnImport) {
    const names = navigation.inverse ? `${name} and ${target.name}.${navigation.inverse}` : name;
    const message = `Under a plain DataSource, do not load ${names} with relationLoadStrategy "query". The generated data source can.`;
    needs.warnings.push(warning("typeorm-query-strategy", entity.tableId, message));
  }
}

/** What the relations that a table's classes own need, at both of their ends. */
export function addRelationNeeds(
  classes: readonly EntityMapping[],
  needsOf: NeedsOf,
  aliasLimit: number,
  context: MappingContext,
): void {
  const seen = new Set<string>();
  const shared = new Set<string>();
  for (const { columns } of classes.flatMap(({ entity }) => referencesOf(entity))) {
    for (const { column } of columns) (seen.has(column) ? shared : seen).add(column);
  }
  for (const { entity, relations } of classes) {
    const needs = needsOf(entity);
    for (const relation of relations.filter(({ navigation }) => navigation.owner)) {
      const { navigation } = relation;
      const ends = endsOf(navigation, entity, context);
      addLoadingNeeds(navigation, entity, ends, needsOf, aliasLimit, context);
      if (navigation.kind === "many-to-many" || entity.readOnly) continue;
      const { database, legacy } = context.orm;
      // SQLite checks foreign keys only when asked to, and MySQL loads a dump without checking them.
      const { foreignKey } = navigation;
      const mayDangle = /sqlite|mysql/.test(database.engine) || !foreignKey || foreignKey.unverified === true;
      if (navigation.required && mayDangle && !legacy) needs.steps.add("joinOuter");
      const columns = ends.map(([own]) => own.property);
      const fault = savingFault(relation, navigation, columns, entity.table, shared);
      // Even with no fault, TypeORM writes a navigation that it loaded over a foreign key that was changed.
      needs.steps.add("saveRelations");
      const mayBeZero = ends
        .filter(([, { property }]) => isNumberedByHand(property, ends.length > 1))
        .map(([own]) => own.property);
      const [refusal, reason] = fault ?? ["zeroNeedsGeneratedSource", "has a key of 0"];
      const guarded = fault
        ? [columns.find(({ primary }) => !primary) ?? columns[0] ?? []].flat()
        : mayBeZero;
      const name = `${entity.name}.${navigation.name}`;
      for (const { column } of guarded) needs.refuse(refusal, column.name, `${name} ${reason}`);
      // A save would clear a foreign key whose navigation was loaded as null. TypeORM then has no value for the column.
      // One of several columns loads so as soon as another is null.
      const cleared = (mayDangle || columns.length > 1) && columns.find(({ nullable }) => nullable);
      if (cleared) needs.refuse("mayNameNoRow", cleared.column.name, name);
    }
  }
}

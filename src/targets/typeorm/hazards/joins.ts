// Relations whose rows TypeORM, left to itself, would not find.
import { warning, type Warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import { referencesOf, type Navigation } from "../../../model/navigation.js";
import { collationMismatches } from "../../shared/collated-columns.js";
import { isSqliteGuid } from "../../shared/driver-values.js";
import { looseComparison } from "../../shared/loose-comparison.js";
import { longestQueryAlias, usualAliasLimits } from "../aliases.js";
import type { MappingContext } from "../context.js";
import type { OrmProfile } from "../dialects/dialect.js";
import { dialects } from "../dialects/dialects.js";
import { endsOf, type End } from "./ends.js";
import type { Finder, Hazard } from "./hazard.js";

/**
 * Which values the database may find equal though TypeORM does not, or the other way round: `ordinary` ones,
 * `rare` ones that differ in case or padding, or `digits`, an integer against a string of the same digits.
 */
type Mismatch = "ordinary" | "rare" | "digits";

export function mismatchOf(ends: readonly [End, End], orm: OrmProfile): Mismatch | undefined {
  const { database } = orm;
  const [own, other] = ends.map(({ property }) => dialects[database.engine].typeOf(property, orm).valueType);
  const [one, two] = [ends[0].property.column.type, ends[1].property.column.type];
  if ([own, other].some((type) => type !== "string" && type !== "number")) return "ordinary";
  // A string of digits has as many decimals as its column, or in a bare `numeric` as it was given.
  const scales = [one, two].map(({ name, precision, scale = 0 }) =>
    name === "numeric" && precision === undefined ? NaN : scale,
  );
  if (own !== other) return [one, two].every(({ name }) => /int(eger)?$/.test(name)) ? "digits" : "ordinary";
  if (own === "string" && scales[0] !== scales[1]) return "ordinary";
  if (!ends.some(({ table, property }) => looseComparison(database, table, property.column)))
    return undefined;
  // MySQL drops the padding of a `char` when it reads it.
  const isPadded =
    database.engine !== "mysql" && [one, two].some(({ name }) => /^(character|n?char)$/.test(name));
  const isPaddedAlike = one.name === two.name && one.length === two.length;
  return isPadded && !isPaddedAlike && database.engine !== "sqlite" ? "ordinary" : "rare";
}

/** TypeORM also compares the keys of both ends, whichever columns the relation has. */
function* objectsInKey(entity: Entity, { index, orm }: MappingContext): Iterable<Hazard> {
  for (const property of index.rootOf(entity).properties.filter(({ primary }) => primary)) {
    const { valueType } = dialects[orm.database.engine].typeOf(property, orm);
    if (valueType === "Date") yield { because: "it has a time in its key" };
    else if (valueType === "Buffer") yield { because: "it has bytes in its key" };
    // Some programs store these as bytes.
    else if (orm.database.engine === "sqlite" && isSqliteGuid(property.column.type)) yield {};
  }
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

function hasConditions(navigation: Navigation): boolean {
  return navigation.kind !== "many-to-many" && navigation.conditions.length > 0;
}

/** What about the relation itself keeps TypeORM from finding its rows, if anything does. */
function faultOfShape(
  navigation: Navigation,
  entity: Entity,
  ends: readonly [End, End][],
  { index, repeatedNames }: MappingContext,
): string | undefined {
  if (navigation.kind !== "many-to-many") return hasConditions(navigation) ? "has a condition" : undefined;
  const target = index.entity(navigation.target);
  if ([entity.table, navigation.linkTable, target.table].some(({ name }) => repeatedNames.has(name)))
    return "joins a table whose name another schema has too";
  const keys = [entity, target].flatMap((one) => index.rootOf(one).key);
  const isByKeys = ends.length === keys.length && ends.every(([, { property }]) => property.primary);
  return isByKeys ? undefined : "links by another key than the primary one";
}

/** A column that points at another foreign key. TypeORM nests the stored id of such a relation, and so sees a change. */
function nestedColumn(ends: readonly [End, End][], target: Entity): string | undefined {
  const joinColumns = referencesOf(target).flatMap(({ columns }) => columns.map(({ column }) => column));
  const pair = ends.find(
    ([own, other]) => !own.property.primary && joinColumns.includes(other.property.column.name),
  );
  return pair?.[0].property.column.name;
}

function loadingWarning({ name, inverse, target }: Navigation, entity: Entity, hasDigits: boolean): Warning {
  const names = `${entity.name}.${name}${inverse ? ` and ${target}.${inverse}` : ""}`;
  if (!hasDigits) {
    const message = `Do not load ${names} with relationLoadStrategy "query", except through a GeneratedDataSource with the safeguard joinInSql.`;
    return warning("typeorm-query-strategy", entity.tableId, message);
  }
  const message =
    `In ${names}, a plain DataSource compares a number with a string. So relationLoadStrategy "query" loads nothing, after which a ` +
    `save clears the key, and a list cannot unlink a row. Load by join and change the foreign key, or use GeneratedDataSource.`;
  return warning("typeorm-key-types", entity.tableId, message);
}

function* ofOwningSide(navigation: Navigation, entity: Entity, context: MappingContext): Iterable<Hazard> {
  const { orm, index } = context;
  const target = index.entity(navigation.target);
  const name = `${entity.name}.${navigation.name}`;
  const ends = endsOf(navigation, entity, context);
  const mismatches = ends.flatMap((pair) => mismatchOf(pair, orm) ?? []);
  // TypeORM 0.3 hashes a long alias, but then looks for it by its name.
  const alias = orm.legacy ? longestQueryAlias(navigation, entity, target) : 0;
  const isTooLong = alias > usualAliasLimits[orm.database.engine];
  const ofShape = faultOfShape(navigation, entity, ends, context);
  const ofKey = mismatches.length > 0 ? "has a key that only the database can match" : undefined;
  const fault = ofShape ?? ofKey ?? (isTooLong ? "has long names" : undefined);
  const hasDays = orm.legacy && comparesDays([entity, target], ends, context);
  // TypeORM's `query` strategy needs a key at both ends, and in 0.3 two tables.
  const failsByQuery =
    entity.readOnly ||
    target.readOnly ||
    alias > context.aliasLimit ||
    hasDays ||
    (orm.legacy && entity.tableId === target.tableId);

  const nested =
    navigation.kind === "many-to-many" || entity.readOnly ? undefined : nestedColumn(ends, target);
  if (nested)
    yield { column: nested, guard: ["writesNeedGeneratedSource", `${name} would be written on every save`] };
  if (!fault && !failsByQuery) return;
  const hasDigits = mismatches.includes("digits");
  const isOdd = ofShape !== undefined || mismatches.includes("ordinary");
  // In these two the `query` strategy loads null, which a save then stores.
  const ofTypes = hasDigits
    ? "joins an integer to a bigint"
    : hasDays && !entity.readOnly
      ? "leads to or from a key with a date"
      : undefined;
  const reason = isOdd ? fault : ofTypes;
  const isGuarded = fault !== undefined && (hasConditions(navigation) || !entity.readOnly);
  yield {
    because: reason && `its relation ${navigation.name} ${reason}`,
    guardsOnRequest: !isOdd,
    column: ends[0]?.[navigation.kind === "many-to-many" ? 1 : 0].property.column.name,
    guard: isGuarded ? ["needsGeneratedSource", `${name} ${fault}`] : undefined,
    warning: hasDigits || failsByQuery ? loadingWarning(navigation, entity, hasDigits) : undefined,
  };
}

export const unmatchedKeys: Finder = function* ({ entity }, context) {
  const ofKey = [...objectsInKey(entity, context)];
  for (const navigation of entity.navigations) {
    const reaches = context.index.entity(navigation.target);
    const ofRelation = navigation.owner ? ofOwningSide(navigation, entity, context) : [];
    for (const hazard of [...ofRelation, ...ofKey]) yield { ...hazard, reaches };
  }
};

export const collatedKeys: Finder = function* ({ entity }, { index }) {
  if (entity.navigations.some((one) => collationMismatches(entity, one, index).length > 0))
    yield { isGeneral: true };
};

/** Where a query needs SQL in place of a column's name. */
export const unselectable: Finder = function* ({ entity, columns }, { index }) {
  for (const { property, type } of columns) {
    if (type.transformer?.name !== "integerTextTransformer") continue;
    yield {
      because: "it has an integer that is read as text",
      column: property.column.name,
      guard: ["needsGeneratedSource", `${entity.name} has an integer that is read as text`],
    };
  }
  for (const { name, target } of referencesOf(entity).filter(hasConditions))
    yield { because: `its relation ${name} has a condition`, reaches: index.entity(target) };
};

export const otherSubclasses: Finder = function* ({ entity }, { index }) {
  for (const { name, kind, owner, target } of entity.navigations) {
    if (!index.tableParent(index.entity(target))) continue;
    const reason = `${entity.name}.${name} may name a row of another subclass`;
    yield owner || kind === "many-to-many" ? { guard: ["needsGeneratedSource", reason] } : {};
  }
};

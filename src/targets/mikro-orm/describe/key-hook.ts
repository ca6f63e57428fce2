import type { Entity, Property } from "../../../model/entity.js";
import { referencesOf, type KeyNavigation } from "../../../model/navigation.js";
import { code, literal, type Value } from "../../../render/literal.js";
import { constantAs } from "../../shared/constants.js";
import { declaredValueType } from "../../shared/value-type.js";
import { hasUuidDefault, isFilledBeforeInsert } from "../key-sources.js";
import { isUsableColumnName } from "../names.js";
import { conditionsOn } from "../plan/derived.js";
import type { Plan } from "../plan/plan.js";
import { typeOf } from "../types/type-of.js";
import type { Hook } from "./member.js";

export interface KeyHook {
  readonly hook?: Hook;
  /** The properties that it sets. */
  readonly filled: ReadonlySet<Property>;
  /** The navigations that it takes them from. */
  readonly sources: ReadonlySet<KeyNavigation>;
}

const conversions = new Map([
  ["number", "Number"],
  ["bigint", "BigInt"],
  ["string", "String"],
]);

function declaredType(property: Property, { orm }: Plan): string {
  return declaredValueType(property, typeOf(property, orm.database).valueType);
}

/** A constant from the config, as a value of the property's type. */
export function constantFor(property: Property, value: string | number, plan: Plan): Value {
  const { valueType } = typeOf(property, plan.orm.database);
  if (valueType === "bigint") return code(`BigInt(${literal(String(value))})`);
  return constantAs(valueType, String(value)) ?? String(value);
}

function isAssignable(property: Property | undefined, plan: Plan): property is Property {
  if (!property || plan.writtenByRelation.has(property) || property.column.generated) return false;
  return isUsableColumnName(property.column.name, plan.orm);
}

/** The code for the target's value as the type of `property`, if the two fit. */
function valueFrom(
  path: string,
  far: Property | undefined,
  property: Property,
  plan: Plan,
): string | undefined {
  // A property that a relation writes is set only on a row that was loaded.
  if (!far || plan.writtenByRelation.has(far)) return undefined;
  const type = declaredType(property, plan);
  if (declaredType(far, plan) === type) return far.nullable ? `${path} ?? this.${property.name}` : path;
  const isPlain = conversions.has(type) && conversions.has(declaredType(far, plan)) && !far.nullable;
  return isPlain ? `${conversions.get(type)}(${path})` : undefined;
}

/** What to set from the navigation. Empty unless it is every column that the navigation needs. */
function assignmentsFrom(entity: Entity, navigation: KeyNavigation, plan: Plan): [Property, string][] {
  const { index } = plan;
  const constants = conditionsOn("dependent", navigation);
  const values = navigation.columns.flatMap(
    ({ column, targetColumn, targetProperty }): [Property, string][] => {
      const property = index.propertyOfColumn(entity, column);
      if (!isAssignable(property, plan)) return [];
      const far = index.propertyOfColumn(index.entity(navigation.target), targetColumn);
      const value = valueFrom(`this.${navigation.name}.${targetProperty}`, far, property, plan);
      return value === undefined ? [] : [[property, value]];
    },
  );
  const fixed = constants.flatMap(({ column, value }): [Property, string][] => {
    const property = index.propertyOfColumn(entity, column);
    if (!isAssignable(property, plan) || property.typeOverride) return [];
    // A real enum does not take its own value as a literal.
    const enumName = property.enum ?? property.lookupEnum;
    const cast = enumName !== undefined && index.enum(enumName).members ? ` as ${enumName}` : "";
    return [[property, literal(constantFor(property, value, plan)) + cast]];
  });
  const all = [...fixed, ...values];
  return all.length === constants.length + navigation.columns.length ? all : [];
}

/** `onCreate` would also run for an upsert, and leave an object that met a conflict with a key that no row has. */
function uuidStatements(entity: Entity, plan: Plan): string[] {
  return entity.properties
    .filter(({ column }) => hasUuidDefault(column) && isFilledBeforeInsert(entity, column, plan))
    .map(({ name }) => `this.${name} ??= crypto.randomUUID();`);
}

/** MikroORM does not write a relation that a formula reads, so a hook sets its columns before the insert. */
export function keyHookOf(entity: Entity, plan: Plan): KeyHook {
  const filled = new Set<Property>();
  const sources = new Set<KeyNavigation>();
  const derived = referencesOf(entity).filter((one) => !plan.stored.has(one));
  const statements = (entity.readOnly ? [] : derived).flatMap((navigation) => {
    const source = `this.${navigation.name}`;
    const owner = plan.owners.get(entity)?.find(({ navigations }) => navigations.includes(navigation));
    const assignments = assignmentsFrom(entity, navigation, plan);
    for (const [property] of assignments) filled.add(property);
    const lines = owner
      ? [`this.${owner.name} = ${source};`]
      : assignments.map(([{ name }, value]) => `this.${name} = ${value};`);
    if (lines.length === 0) return [];
    sources.add(navigation);
    return lines.length === 1
      ? [`if (${source}) ${lines[0]}`]
      : [`if (${source}) {`, ...lines.map((line) => `  ${line}`), "}"];
  });
  const uuids = uuidStatements(entity, plan);
  if (statements.length + uuids.length === 0) return { filled, sources };
  const docs = [
    "Runs before an insert.",
    ...(uuids.length > 0 ? ["MikroORM would not learn a key that the server makes."] : []),
    ...(statements.length > 0 ? ["MikroORM does not write these navigations itself."] : []),
  ].join(" ");
  const name = plan.names.add(entity, `fill${entity.name}Keys`);
  return { hook: { name, docs, statements: [...uuids, ...statements] }, filled, sources };
}

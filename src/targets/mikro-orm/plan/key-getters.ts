import type { Entity, Property } from "../../../model/entity.js";
import { referencesOf, type KeyNavigation } from "../../../model/navigation.js";
import { declaredValueType } from "../../shared/value-type.js";
import { typeOf } from "../types/type-of.js";
import { looseColumnsOf } from "./foreign-key-values.js";
import type { Plan } from "./plan.js";

/** No one would write a longer path through keys that are relations in turn. */
const mostRelations = 6;

const conversions = new Map([
  ["number", "Number"],
  ["bigint", "BigInt"],
]);

/** The relation that writes the column, if it is null only when the column is. */
function writerOf(entity: Entity, property: Property, { stored }: Plan): KeyNavigation | undefined {
  return referencesOf(entity).find((navigation) => {
    const { own = [], columns = [] } = stored.get(navigation) ?? {};
    return own.includes(property) && columns.every((one) => one === property || one.primary || !one.nullable);
  });
}

/** The names that lead from an object to the key that the column points at, which even a bare reference has. */
function pathOf(
  entity: Entity,
  property: Property,
  plan: Plan,
): { names: string[]; key: Property } | undefined {
  const names: string[] = [];
  let [holder, key] = [entity, property];
  while (plan.writtenByRelation.has(key)) {
    const navigation = writerOf(holder, key, plan);
    const pair = navigation?.columns.find(({ column }) => column === key.column.name);
    const isRetyped = looseColumnsOf(holder, plan).some(
      (one) => one.isRetyped && one.column === pair?.column,
    );
    if (!navigation || !pair || isRetyped || names.length === mostRelations) return undefined;
    names.push(navigation.name);
    holder = plan.index.rootOf(plan.index.entity(navigation.target));
    const far = plan.index.propertyOfColumn(holder, pair.targetColumn);
    if (!far) return undefined;
    key = far;
  }
  return { names: [...names, key.name], key };
}

/** The body of a getter that shows a foreign key by way of its relation, if one can. */
export function keyGetterOf(entity: Entity, property: Property, plan: Plan): string[] | undefined {
  // A base class declares the property, and knows nothing of the relation.
  const path = property.inherited ? undefined : pathOf(entity, property, plan);
  if (!path) return undefined;
  const [relation, ...rest] = path.names;
  const canBeNull = property.nullable && !property.primary;
  // MikroORM leaves a relation of several columns unset where only one of them is null.
  const isComposite = writerOf(entity, property, plan)?.columns.length !== 1;
  const absent = canBeNull ? " ?? null" : path.key.nullable ? " ?? undefined" : "";
  const value =
    canBeNull && !isComposite
      ? `this.${relation} && this.${relation}.${rest.join(".")}`
      : `this.${relation}?.${rest.join(".")}${absent}`;
  const runtimeType = (one: Property): string => typeOf(one, plan.orm.database).valueType;
  const [own = "", far = ""] = [property, path.key].map((one) => declaredValueType(one, runtimeType(one)));
  const isEnum = (one: Property): boolean => (one.enum ?? one.lookupEnum) !== undefined && !one.typeOverride;
  const isWidened = isEnum(path.key) && own === runtimeType(path.key);
  if (own === far || isWidened || own.split(" | ").includes(far)) return [`return ${value};`];
  if (isEnum(property) && runtimeType(property) === runtimeType(path.key))
    return [`return (${value}) as ${own}${canBeNull ? " | null" : ""} | undefined;`];
  if (!conversions.has(own) || !conversions.has(far)) return undefined;
  return [`const key = ${value};`, `return key == null ? key : ${conversions.get(own)}(key);`];
}

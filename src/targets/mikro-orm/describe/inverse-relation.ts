import type { Entity } from "../../../model/entity.js";
import type { KeyNavigation, LinkNavigation } from "../../../model/navigation.js";
import { code, type Options } from "../../../render/literal.js";
import { schemaOf } from "../names.js";
import { conditionsOn, joinColumnOf } from "../plan/derived.js";
import { pivotOf } from "../plan/pivots.js";
import type { Plan } from "../plan/plan.js";
import { typeOf } from "../types/type-of.js";
import { constantFor } from "./key-hook.js";
import type { Member } from "./member.js";
import { looseStrategy, relationMember } from "./relation-member.js";

function inverseOptions(navigation: KeyNavigation, plan: Plan): Options {
  const owning = plan.index.inverseOf(navigation);
  const mappedBy = navigation.inverse;
  if (!owning || owning.kind === "many-to-many" || plan.stored.has(owning))
    return { mappedBy, strategy: looseStrategy(navigation, plan) };
  const dependent = plan.index.entity(navigation.target);
  const owner = plan.owners.get(dependent)?.find(({ navigations }) => navigations.includes(owning));
  if (owner && navigation.kind === "one-to-many") return { mappedBy: owner.name };
  if (joinColumnOf(owning, plan.keys) === undefined) return { mappedBy, strategy: "select-in" };
  const constants = conditionsOn("dependent", owning).map(({ column, property, value }) => {
    const holder = plan.index.propertyOfColumn(dependent, column);
    return [property, holder ? constantFor(holder, value, plan) : value];
  });
  return { mappedBy, where: constants.length > 0 ? Object.fromEntries(constants) : undefined };
}

/** Unless it is lazy, a config without `ormOptions` joins an inverse one-to-one unasked, which can garble the row. */
function isGarbledByJoin(navigation: KeyNavigation, plan: Plan): boolean {
  const owning = plan.index.inverseOf(navigation);
  if (!owning || navigation.kind !== "one-to-one" || plan.safeguards.has("noAutoJoins")) return false;
  const isPlain = (end: Entity): boolean => {
    const types = plan.keys.of(end).map((part) => typeOf(part, plan.orm.database).valueType);
    return /^(number|string)$/.test(types.join()) && !schemaOf(end.table, plan.orm.database);
  };
  const binding = plan.stored.get(owning);
  const ends = [navigation, owning].map(({ target }) => plan.index.entity(target));
  return !binding || binding.targetKey !== undefined || !ends.every(isPlain);
}

export function describeInverse(navigation: KeyNavigation, plan: Plan): Member {
  const options = {
    ...inverseOptions(navigation, plan),
    lazy: isGarbledByJoin(navigation, plan) || undefined,
  };
  return relationMember(navigation, () => options);
}

export function describeManyToMany(entity: Entity, navigation: LinkNavigation, plan: Plan): Member {
  const pivot = pivotOf(entity, navigation, plan.keys, plan);
  if (typeof pivot === "string")
    throw new Error(`${entity.name}.${navigation.name} is not possible: ${pivot}.`);
  const { inverse, linkEntity, linkTable } = navigation;
  const { database } = plan.orm;
  const columns = (option: string, names: readonly string[]): Options =>
    names.length === 1 ? { [option]: names[0] } : { [`${option}s`]: names };
  // Without a schema, MikroORM would look for the table beside that of either end.
  const tables = [linkTable, entity.table, plan.index.entity(navigation.target).table];
  const isAtHome = !tables.some((table) => schemaOf(table, database));
  return relationMember(navigation, (module) => {
    const strategy = looseStrategy(navigation, plan);
    if (!pivot.owner) return { mappedBy: inverse, strategy };
    const owning = { inversedBy: inverse, owner: inverse === undefined || undefined, strategy };
    if (linkEntity) return { ...owning, pivotEntity: code(`() => ${module.classValue(linkEntity)}`) };
    return {
      ...owning,
      pivotTable: isAtHome ? linkTable.name : `${linkTable.schema}.${linkTable.name}`,
      ...columns("joinColumn", pivot.joinColumns),
      ...columns("inverseJoinColumn", pivot.inverseJoinColumns),
    };
  });
}

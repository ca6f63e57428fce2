import { addTo, mustGet } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import type { MappedClass } from "../inheritance/mapped-class.js";
import { valuesNameOf } from "../names/class-claims.js";
import { enumMembers } from "../names/enum-members.js";
import type { ModelConfig } from "../options.js";
import { buildAccessors } from "./accessors.js";
import { withBaseClasses } from "./base-classes.js";
import { buildEntity } from "./build-entity.js";
import { keyRelationship } from "./key-relationship.js";
import { linkRelationship } from "./link-relationship.js";
import type { NamedStructure, Owned } from "./named-structure.js";

function byOwner<T>(owned: readonly Owned<T>[]): Map<MappedClass, T[]> {
  const groups = new Map<MappedClass, T[]>();
  for (const { owner, item } of owned) addTo(groups, owner, item);
  return groups;
}

function buildEnums(named: NamedStructure, config: ModelConfig): EnumDefinition[] {
  const enums = new Set([...named.enums.values()].flatMap((uses) => [...uses.values()]));
  return [...enums].map((mapped) => {
    const name = mustGet(named.types.names, mapped);
    const { values, comment } = mapped;
    const members = config.enums === "enum" && enumMembers(values.map((value) => ({ value, label: value })));
    return {
      name,
      valuesName: valuesNameOf(name),
      values,
      ...(members && { members }),
      ...(comment !== undefined && { comment }),
    };
  });
}

export function buildModel(named: NamedStructure, config: ModelConfig): Model {
  const built = [
    ...named.references.map((reference) => keyRelationship(named, reference)),
    ...named.manyToMany.map((link) => linkRelationship(named, link)),
  ].filter(({ navigations }) => navigations.length > 0);
  const navigations = byOwner(built.flatMap((one) => one.navigations));
  const accessors = byOwner(buildAccessors(named));
  const plain = new Map(
    named.classes.map((mapped) => [
      mapped,
      buildEntity(named, mapped, navigations.get(mapped) ?? [], accessors.get(mapped) ?? []),
    ]),
  );
  const { entities, baseClasses } = withBaseClasses(named, plain);
  return {
    database: named.index.database,
    entities: sortedBy(entities, ({ name }) => name),
    baseClasses: sortedBy(baseClasses, ({ name }) => name),
    enums: sortedBy(buildEnums(named, config), ({ name }) => name),
    relationships: sortedBy(
      built.map(({ relationship }) => relationship),
      ({ id }) => id,
    ),
  };
}

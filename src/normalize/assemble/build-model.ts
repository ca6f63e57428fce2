import { addTo, mustGet } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import type { MappedClass } from "../inheritance/mapped-class.js";
import { valuesNameOf } from "../names/class-claims.js";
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

function buildEnums({ types }: NamedStructure): EnumDefinition[] {
  return [...types.enums].map(([mapped, members]) => {
    const name = mustGet(types.names, mapped);
    const { values, isBigint, comment } = mapped;
    return {
      name,
      valuesName: valuesNameOf(name),
      values,
      ...(members && { members }),
      ...(isBigint && { bigint: true }),
      ...(comment !== undefined && { comment }),
    };
  });
}

export function buildModel(named: NamedStructure): Model {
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
    enums: sortedBy(buildEnums(named), ({ name }) => name),
    relationships: sortedBy(
      built.map(({ relationship }) => relationship),
      ({ id }) => id,
    ),
  };
}

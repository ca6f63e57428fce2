import { addTo, mustGet } from "../../collections/maps.js";
import { sortedBy } from "../../collections/order.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import type { ClassDraft } from "../inheritance/class-draft.js";
import { valuesNameOf } from "../names/class-claims.js";
import { buildAccessors } from "./accessors.js";
import { withBaseClasses } from "./base-classes.js";
import { buildEntity } from "./build-entity.js";
import { keyRelationship } from "./key-relationship.js";
import { linkRelationship } from "./link-relationship.js";
import type { NamedStructure, Owned } from "./named-structure.js";

function byOwner<T>(owned: readonly Owned<T>[]): Map<ClassDraft, T[]> {
  const groups = new Map<ClassDraft, T[]>();
  for (const { owner, item } of owned) addTo(groups, owner, item);
  return groups;
}

function buildEnums(named: NamedStructure): EnumDefinition[] {
  const drafts = new Set([...named.enums.values()].flatMap((uses) => [...uses.values()]));
  return [...drafts].map((draft) => {
    const name = mustGet(named.types.names, draft);
    const { values, comment } = draft;
    return { name, valuesName: valuesNameOf(name), values, ...(comment !== undefined && { comment }) };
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
    named.classes.map((draft) => [
      draft,
      buildEntity(named, draft, navigations.get(draft) ?? [], accessors.get(draft) ?? []),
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

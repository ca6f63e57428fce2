import { addTo } from "../../collections/maps.js";
import { isSameSet } from "../../collections/sets.js";
import type { Entity } from "../../model/entity.js";
import { compact, compactNoun } from "../../normalize/names/key-words.js";
import type { Advice } from "../inspection.js";
import { referencesOf, type AdviceContext } from "./advice-context.js";

/** The entity whose key is also this one's, unless the name shows a mere extension, as `user_settings` does. */
function likelyBase(entity: Entity, byName: ReadonlyMap<string, Entity>): Entity | undefined {
  if (entity.readOnly || entity.inheritance || entity.baseClass) return undefined;
  const bases = referencesOf(entity).flatMap(({ target, columns, inverse, conditions }) => {
    const base = byName.get(target);
    if (!base || base === entity || inverse === undefined || conditions.length > 0) return [];
    const isShared =
      isSameSet(
        columns.map(({ property }) => property),
        entity.key,
      ) &&
      isSameSet(
        columns.map(({ targetProperty }) => targetProperty),
        base.key,
      );
    return isShared && !compact(entity.table.name).startsWith(compactNoun(base.table.name)) ? base : [];
  });
  return bases.length === 1 ? bases[0] : undefined;
}

export function suggestTablePerType(context: AdviceContext): Advice[] {
  const byName = new Map(context.entities.map((entity) => [entity.name, entity]));
  const subtypesOf = new Map<Entity, Entity[]>();
  const subtypes = new Set<Entity>();
  for (const entity of context.entities) {
    const base = likelyBase(entity, byName);
    if (!base || base.inheritance) continue;
    addTo(subtypesOf, base, entity);
    subtypes.add(entity);
  }
  // One table that shares a key is an ordinary one-to-one. Starting from the roots keeps circles out.
  const bases = [...subtypesOf]
    .filter(
      ([base, own]) =>
        !subtypes.has(base) && (own.length > 1 || own.some((subtype) => subtypesOf.has(subtype))),
    )
    .map(([base]) => base);
  for (const base of bases)
    for (const subtype of subtypesOf.get(base) ?? []) if (subtypesOf.has(subtype)) bases.push(subtype);

  return bases.map((base) => {
    const own = subtypesOf.get(base) ?? [];
    for (const entity of [base, ...own]) context.inHierarchy.add(entity);
    return {
      code: "table-per-type",
      object: base.tableId,
      message: "Other tables share its key, so they may be its subtypes. Remove those that only add details.",
      config: {
        inheritance: [
          {
            strategy: "table-per-type",
            table: context.configName(base),
            subtypes: own.map(context.configName),
          },
        ],
      },
    };
  });
}

import { groupBy } from "../../collections/maps.js";
import type { Entity, Property } from "../../model/entity.js";
import { compact, compactNoun } from "../../normalize/names/key-words.js";
import type { PolymorphicOwnerConfig } from "../../normalize/options.js";
import { areComparable } from "../../normalize/types/type-family.js";
import type { Advice } from "../inspection.js";
import { keyProperties, type AdviceContext } from "./advice-context.js";

interface TypeAndId {
  readonly type: Property;
  readonly id: Property;
}

/** Pairs such as `owner_type` and `owner_id`. */
function typeAndIdPairs(entity: Entity): TypeAndId[] {
  const types = entity.properties.filter(({ column }) => /.type$/i.test(column.name));
  if (types.length === 0) return [];
  const byName = new Map(entity.properties.map((property) => [compact(property.column.name), property]));
  return types.flatMap((type) => {
    const id = byName.get(compact(type.column.name).replace(/type$/, "id"));
    return id && id !== type && !(id.primary && entity.key.length === 1) ? { type, id } : [];
  });
}

export function suggestPolymorphic(context: AdviceContext): Advice[] {
  const byNoun = groupBy(context.entities, ({ table }) => compactNoun(table.name));

  /** Only a column that lists its values tells who the owners are. */
  function ownersOf({ type, id }: TypeAndId): PolymorphicOwnerConfig[] {
    return (context.valuesOf(type) ?? []).flatMap((value) => {
      const [owner, rival] = byNoun.get(compactNoun(value)) ?? [];
      const [key, more] = owner ? keyProperties(owner) : [];
      if (!owner || rival || !key || more || !areComparable(id.column.type, key.column.type)) return [];
      return { table: context.configName(owner), value };
    });
  }

  return context.entities.flatMap((entity) =>
    typeAndIdPairs(entity).flatMap((pair) => {
      const [idColumn, typeColumn] = [pair.id.column.name, pair.type.column.name];
      if (context.explained(entity).has(idColumn)) return [];
      context.explained(entity).add(idColumn).add(typeColumn);
      const found = ownersOf(pair);
      const incomplete = found.length === 0;
      const owners = incomplete ? [{ table: "TABLE", value: "VALUE" }] : found;
      const request = incomplete ? ` List each, with the value that ${typeColumn} holds for it.` : "";
      return {
        code: "polymorphic-owner",
        object: `${entity.tableId}.${idColumn}`,
        message: `With ${typeColumn}, it seems to name a row of one of several tables.${request}`,
        ...(incomplete && { incomplete }),
        config: {
          relations: { polymorphic: [{ table: context.configName(entity), idColumn, typeColumn, owners }] },
        },
      };
    }),
  );
}

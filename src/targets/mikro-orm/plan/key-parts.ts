import type { Entity, Property } from "../../../model/entity.js";
import type { Bindings } from "./bindings.js";
import { ownedBy, type Keys } from "./keys.js";

/** The properties whose values make up the keys that relations of several columns point at. */
export function compositeKeyParts(keys: Keys, { stored }: Bindings): Set<Property> {
  const targets = new Set<Entity>();
  for (const [{ target }, { columns }] of stored) {
    if (columns.length > 1) targets.add(keys.index.entity(target));
  }
  for (const entity of targets) {
    for (const navigation of ownedBy(entity)) {
      if (stored.get(navigation)?.primary) targets.add(keys.index.entity(navigation.target));
    }
  }
  return new Set([...targets].flatMap((entity) => keys.of(entity)));
}

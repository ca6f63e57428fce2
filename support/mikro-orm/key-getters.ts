import type { MetadataStorage } from "@mikro-orm/core";

/** For `discovery.afterDiscovered`. `em.assign()` passes over a getter, and so would lose a new foreign key. */
export function refuseKeyAssignments(metadata: MetadataStorage): void {
  for (const { className, getterProps, relations, prototype } of metadata) {
    for (const property of getterProps) {
      const { name, fieldNames, persist } = property;
      const relation = relations.find((one) => one.owner && one.ownColumns?.includes(fieldNames?.[0] ?? ""));
      if (!relation || persist !== false || property.setter) continue;
      Object.assign(property, { setter: true, hydrate: false });
      const accessor = Object.getOwnPropertyDescriptor(prototype, name);
      if (!accessor || accessor.set) continue;
      Object.defineProperty(prototype, name, {
        set(value: unknown) {
          if (value === undefined || String(value) === String(this[name])) return;
          throw new Error(`${className}.${name} is read-only. Set ${relation.name} instead.`);
        },
      });
    }
  }
}

import { ChangeSetType, wrap } from "@mikro-orm/core";
import { subscription, type Row } from "./correction.js";

/** By new entity, its required references to rows of its own table whose keys are known. */
const references = new WeakMap<object, Row>();

/**
 * Where a new row points at itself or at another new row of its table, MikroORM inserts null and then updates.
 * A required column does not allow that, so the reference goes back in before the insert.
 */
export const selfReferences = subscription({
  onFlush({ uow }) {
    for (const { type, meta, entity } of uow.getChangeSets()) {
      if (type !== ChangeSetType.CREATE) continue;
      const entries = meta.relations
        .filter(({ kind, owner, nullable }) => owner && !nullable && kind !== "m:n")
        .filter(({ targetMeta }) => targetMeta?.root.className === meta.root.className)
        .map(({ name }) => [name, (entity as Row)[name]] as const)
        .filter(([, target]) => target && wrap(target as object, true).hasPrimaryKey());
      references.set(entity, Object.fromEntries(entries));
    }
  },
  beforeCreate({ entity }) {
    for (const [name, target] of Object.entries(references.get(entity) ?? {})) entity[name] ??= target;
  },
});

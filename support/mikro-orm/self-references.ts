import { ChangeSetType, wrap, type EntityMetadata, type EntityProperty } from "@mikro-orm/core";
import { subscription, type Correction, type Row } from "./correction.js";

function requiredSelfRelations({ relations, root }: EntityMetadata): EntityProperty[] {
  return relations
    .filter(({ kind, owner, nullable }) => owner && !nullable && kind !== "m:n")
    .filter(({ targetMeta }) => targetMeta?.root.className === root.className);
}

function hasKey(target: Row, { targetKey }: EntityProperty & { targetKey?: string }): boolean {
  return targetKey ? target[targetKey] != null : wrap(target, true).hasPrimaryKey();
}

/**
 * Where a new row points at itself or at another new row of its table, MikroORM inserts null and then updates.
 * A required column does not allow that, so the reference goes back in before the insert. If the target has no
 * key yet and the column is one of `unfilled`, each named `table.column`, the flush throws before it writes.
 */
export function selfReferences(unfilled: readonly string[]): Correction {
  /** By new entity, its required references to rows whose keys are known. */
  const references = new WeakMap<object, Row>();
  return subscription({
    onFlush({ uow }) {
      for (const { type, meta, entity } of uow.getChangeSets()) {
        if (type !== ChangeSetType.CREATE) continue;
        const known: Row = {};
        for (const relation of requiredSelfRelations(meta)) {
          const target = (entity as Row)[relation.name] as Row | undefined;
          if (!target) continue;
          if (hasKey(target, relation)) known[relation.name] = target;
          else if (relation.fieldNames.some((column) => unfilled.includes(`${meta.tableName}.${column}`))) {
            throw new Error(
              `${meta.className}.${relation.name} points at a new row with no key. Give that row its key, or flush it first (mikro-orm-required-self-reference).`,
            );
          }
        }
        references.set(entity, known);
      }
    },
    beforeCreate({ entity }) {
      for (const [name, target] of Object.entries(references.get(entity) ?? {})) entity[name] ??= target;
    },
  });
}

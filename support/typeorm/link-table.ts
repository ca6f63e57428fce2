import type { EntityMetadata } from "typeorm";

/**
 * Keeps the link table of a many-to-many out of migrations, which would replace its keys and indexes.
 *
 * `EntitySchema` drops the `synchronize` of a `joinTable`. But it takes a function for `inverseSide`, which TypeORM
 * calls on the relation, so the flag can be set as soon as the link table has been built.
 */
export function keepingLinkTable(inverseSide = ""): string {
  function name(this: EntityMetadata["relations"][number] | undefined): string {
    if (!this?.isManyToMany) throw new Error("link-table.ts does not fit this TypeORM. Generate it again.");
    queueMicrotask(() => {
      if (this.junctionEntityMetadata) this.junctionEntityMetadata.synchronize = false;
    });
    return inverseSide;
  }
  return name as never;
}

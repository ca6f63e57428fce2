import type { EntityMetadata } from "typeorm";

type Relation = EntityMetadata["relations"][number];

/**
 * Keeps the link table of a many-to-many out of migrations, which would replace its keys and indexes.
 *
 * `EntitySchema` drops the `synchronize` of a `joinTable`. It also takes a function for `inverseSide`, which TypeORM
 * calls on the relation just before it builds the link table. Nothing but that one relation is touched.
 */
export function keepingLinkTable(inverseSide = ""): string {
  function name(this: Relation): string {
    const register = this.registerJunctionEntityMetadata.bind(this);
    this.registerJunctionEntityMetadata = (linkTable) => {
      linkTable.synchronize = false;
      register(linkTable);
    };
    return inverseSide;
  }
  return name as never;
}

import type { Entity, Property } from "../../../model/entity.js";
import type { KeyNavigation } from "../../../model/navigation.js";
import type { ModelIndex } from "../../shared/model-index.js";
import { isUsableColumnName, isUsableTableName } from "../names.js";
import type { OrmProfile } from "../orm-profile.js";

/** A navigation on the side that holds the foreign key, with its class. */
export interface Reference {
  readonly entity: Entity;
  readonly navigation: KeyNavigation;
}

/** The keys by which MikroORM can tell the rows of each entity apart. */
export class Keys {
  readonly #keys = new Map<Entity, readonly Property[]>();

  constructor(
    readonly index: ModelIndex,
    readonly orm: OrmProfile,
  ) {}

  /** Empty if there is none that MikroORM can use, which makes the entity a virtual one. */
  of(entity: Entity): readonly Property[] {
    const root = this.index.rootOf(entity);
    let key = this.#keys.get(root);
    if (!key) {
      key = root.key.flatMap((name) => root.properties.find((one) => one.name === name) ?? []);
      const isUsable = key.every(({ column }) => isUsableColumnName(column.name, this.orm));
      // mysql2 refuses a result with this column, and only a virtual entity's query can leave it out.
      const breaksDriver =
        this.orm.database.engine === "mysql" && root.table.columns.some(({ name }) => name === "__proto__");
      if (!isUsable || breaksDriver || !isUsableTableName(root.table, this.orm)) key = [];
      this.#keys.set(root, key);
    }
    return key;
  }

  columnsOf(entity: Entity): string[] {
    return this.of(entity).map(({ column }) => column.name);
  }

  /** The columns that point at the target's key, in the order of that key. Absent if they point elsewhere. */
  joinColumns(
    pairs: readonly { readonly column: string; readonly targetColumn: string }[],
    target: Entity,
  ): string[] | undefined {
    const key = this.columnsOf(target);
    const columns = key.flatMap((name) => pairs.find((pair) => pair.targetColumn === name)?.column ?? []);
    return columns.length === key.length && key.length === pairs.length ? columns : undefined;
  }
}

export function isSameList(one: readonly string[], other: readonly string[]): boolean {
  return one.length === other.length && one.every((item, position) => item === other[position]);
}

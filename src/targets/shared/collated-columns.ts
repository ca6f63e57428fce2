import type { Column } from "../../catalog/column.js";
import type { Table } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import type { Navigation } from "../../model/navigation.js";
import type { Options } from "../../render/literal.js";
import type { ModelIndex } from "./model-index.js";

/** A column of a SQLite foreign key that has another collation than the column it points at. */
export interface CollationMismatch {
  readonly table: Table;
  readonly column: string;
  readonly target: Table;
  readonly targetColumn: string;
  /** That of the target, by which SQLite checks the key. */
  readonly collation: string;
}

/** The collations that a program defines are left out, since the ORM's connection does not have them. */
function collationOf(table: Table, name: string): string | undefined {
  const column: Column | undefined = table.columns.find((one) => one.name === name);
  return /^(BINARY|NOCASE|RTRIM)$/.exec(column?.collation?.toUpperCase() ?? "BINARY")?.[0];
}

export function collationMismatches(
  entity: Entity,
  navigation: Navigation,
  index: ModelIndex,
): CollationMismatch[] {
  if (index.model.database.engine !== "sqlite") return [];
  const [own, far] = [entity.table, index.entity(navigation.target).table];
  const pairs =
    navigation.kind === "many-to-many"
      ? [
          ...navigation.near.columns.map((pair) => ({ ...pair, table: navigation.linkTable, target: own })),
          ...navigation.far.columns.map((pair) => ({ ...pair, table: navigation.linkTable, target: far })),
        ]
      : navigation.columns.map(({ column, targetColumn }) =>
          navigation.owner
            ? { table: own, column, target: far, targetColumn }
            : { table: far, column: targetColumn, target: own, targetColumn: column },
        );
  return pairs.flatMap(({ table, column, target, targetColumn }) => {
    const collation = collationOf(target, targetColumn);
    const differs = collation !== undefined && collation !== collationOf(table, column);
    return differs ? [{ table, column, target, targetColumn, collation }] : [];
  });
}

/** The list for `withCollations` in the support code. It has both ends, since a subquery may rename one. */
export function collatedColumns(
  index: ModelIndex,
  comparesValues: (navigation: Navigation) => boolean,
): Options[] {
  const entries = new Map<string, Options>();
  const add = (entry: Options): unknown => entries.set(JSON.stringify(entry), entry);
  for (const entity of index.model.entities) {
    for (const navigation of entity.navigations) {
      for (const one of collationMismatches(entity, navigation, index)) {
        const { table, column, collation } = one;
        add({ table: one.target.name, column: one.targetColumn, collation });
        add({ table: table.name, column, collation, withValues: comparesValues(navigation) || undefined });
      }
    }
  }
  return [...entries].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, entry]) => entry);
}

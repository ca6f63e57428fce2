import type { ForeignKey, QualifiedName, Table } from "../../catalog/table.js";
import { groupBy } from "../../collections/maps.js";

type Fold = (name: string) => string;

/** Finds an item by its exact name, or else by the only name that differs from it in case alone. */
export function nameLookup<T>(
  items: readonly T[],
  nameOf: (item: T) => string,
  fold: Fold,
): (name: string) => T | undefined {
  const exact = new Map(items.map((item) => [nameOf(item), item]));
  let folded: Map<string, T[]> | undefined;
  return (name) => {
    if (exact.has(name)) return exact.get(name);
    folded ??= groupBy(items, (item) => fold(nameOf(item)));
    const alike = folded.get(fold(name));
    return alike?.length === 1 ? alike[0] : undefined;
  };
}

/** Spells a column as its table does. A name that the table lacks stays as it is. */
export function columnSpelling(columns: readonly { readonly name: string }[], fold: Fold): Fold {
  const find = nameLookup(columns, (column) => column.name, fold);
  return (name) => find(name)?.name ?? name;
}

/** One text for a schema and a name, neither of which can hold a NUL. */
export function qualifiedKey({ schema, name }: QualifiedName): string {
  return `${schema}\0${name}`;
}

/**
 * MySQL and SQLite keep the target of a foreign key as its author typed it. This gives it the spelling of the
 * table itself, and the primary key where no columns were named.
 */
export function resolveTargets(tables: readonly Table[], fold: Fold): Table[] {
  const findTable = nameLookup(tables, qualifiedKey, fold);
  const spellings = new Map<Table, Fold>();

  function resolve(foreignKey: ForeignKey): ForeignKey {
    const target = findTable(qualifiedKey(foreignKey.target));
    if (target === undefined) return foreignKey;
    const spell = spellings.get(target) ?? columnSpelling(target.columns, fold);
    spellings.set(target, spell);
    const primaryKey = target.primaryKey?.columns ?? [];
    const isImplicit =
      foreignKey.targetColumns.length === 0 && primaryKey.length === foreignKey.columns.length;
    return {
      ...foreignKey,
      target: { schema: target.schema, name: target.name },
      targetColumns: isImplicit ? primaryKey : foreignKey.targetColumns.map(spell),
    };
  }

  return tables.map((table) => ({ ...table, foreignKeys: table.foreignKeys.map(resolve) }));
}

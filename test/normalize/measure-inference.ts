import type { Catalog } from "../../src/catalog/catalog.js";
import { tableId } from "../../src/catalog/table-id.js";
import { run } from "./support.js";

export const withoutForeignKeys = (catalog: Catalog): Catalog => ({
  ...catalog,
  tables: catalog.tables.map((table) => ({ ...table, foreignKeys: [] })),
});

/** What `relations.infer` adds in a new folder. */
export function inferredKeys(catalog: Catalog) {
  // Link tables keep their entities, so that each inferred key is one relationship.
  const tables = Object.fromEntries(
    catalog.tables.map((table) => [tableId(catalog, table), { link: "entity" as const }]),
  );
  const { model } = run(catalog, { relations: { infer: true }, tables }, { infersWidely: true });
  const tableOf = new Map(model.entities.map((entity) => [entity.name, entity.tableId]));
  return model.relationships
    .filter(({ origin }) => origin === "inferred")
    .map(({ dependent, principal }) => {
      const column = `${tableOf.get(dependent.entity)}.${dependent.columns}`;
      const target = tableOf.get(principal.entity);
      return { column, target, key: `${column} -> ${target}.${principal.columns}` };
    });
}

/** Hides the foreign keys of a catalog, infers them, and compares. */
export function measureInference(catalog: Catalog) {
  const declared = new Set<string>();
  const keyColumns = new Set<string>();
  for (const table of catalog.tables) {
    for (const { columns, target, targetColumns } of table.foreignKeys) {
      declared.add(`${tableId(catalog, table)}.${columns} -> ${tableId(catalog, target)}.${targetColumns}`);
      for (const column of columns) keyColumns.add(`${tableId(catalog, table)}.${column}`);
    }
  }

  const inferred = inferredKeys(withoutForeignKeys(catalog));
  const onKeys = inferred.filter(({ column }) => keyColumns.has(column));
  const wrong = onKeys.filter(({ key }) => !declared.has(key)).map(({ key }) => key);
  const right = onKeys.length - wrong.length;
  return { wrong, precision: right / onKeys.length, recall: right / declared.size };
}

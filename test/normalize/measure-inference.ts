import type { Catalog } from "../../src/catalog/catalog.js";
import { tableId } from "../../src/catalog/table-id.js";
import { run } from "./support.js";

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

  const hidden = { ...catalog, tables: catalog.tables.map((table) => ({ ...table, foreignKeys: [] })) };
  // Link tables keep their entities, so that each inferred key is one relationship.
  const tables = Object.fromEntries(
    catalog.tables.map((table) => [tableId(catalog, table), { link: "entity" as const }]),
  );
  const { model, warnings } = run(hidden, { relations: { infer: true }, tables });
  const tableOf = new Map(model.entities.map((entity) => [entity.name, entity.tableId]));
  const inferred = model.relationships.map(({ dependent, principal }) => {
    const column = `${tableOf.get(dependent.entity)}.${dependent.columns}`;
    return { column, key: `${column} -> ${tableOf.get(principal.entity)}.${principal.columns}` };
  });

  const onKeys = inferred.filter(({ column }) => keyColumns.has(column));
  const wrong = onKeys.filter(({ key }) => !declared.has(key)).map(({ key }) => key);
  const right = onKeys.length - wrong.length;
  return {
    declared: declared.size,
    right,
    wrong,
    precision: right / onKeys.length,
    recall: right / declared.size,
    elsewhere: inferred.filter(({ column }) => !keyColumns.has(column)).map(({ key }) => key),
    ambiguous: warnings.filter(({ code }) => code === "ambiguous-reference").length,
  };
}

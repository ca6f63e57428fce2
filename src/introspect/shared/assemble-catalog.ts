import type { Catalog } from "../../catalog/catalog.js";
import type { Table } from "../../catalog/table.js";
import { compareText } from "../../collections/order.js";
import { defined } from "./defined.js";

/** Objects with no name, or with the same one, are told apart by all that they hold. */
function sorted<T extends { readonly schema?: string; readonly name?: string }>(items: readonly T[]): T[] {
  return items.toSorted(
    (a, b) =>
      compareText(a.schema, b.schema) ||
      compareText(a.name, b.name) ||
      compareText(JSON.stringify(a), JSON.stringify(b)),
  );
}

function inOrder(table: Table): Table {
  return defined({
    ...table,
    indexes: sorted(table.indexes),
    foreignKeys: sorted(table.foreignKeys),
    checks: sorted(table.checks),
    exclusions: table.exclusions && sorted(table.exclusions),
  });
}

/** Puts every list in an order that depends on neither the server's collation nor the order of its rows. */
export function assembleCatalog(found: Catalog): Catalog {
  return {
    engine: found.engine,
    product: found.product,
    version: found.version,
    defaultSchema: found.defaultSchema,
    schemas: found.schemas.toSorted(),
    tables: sorted(found.tables).map(inOrder),
    ...(found.namesakes?.length ? { namesakes: sorted(found.namesakes) } : {}),
    enums: sorted(found.enums),
    warnings: found.warnings.toSorted(
      (a, b) =>
        compareText(a.object, b.object) || compareText(a.code, b.code) || compareText(a.message, b.message),
    ),
  };
}

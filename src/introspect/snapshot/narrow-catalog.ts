import type { Catalog } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import type { QualifiedName } from "../../catalog/table.js";

/** The catalog as it would have been read with only these schemas. */
export function narrowCatalog(catalog: Catalog, schemas: ReadonlySet<string>): Catalog {
  const idOf = (name: QualifiedName): string => tableId(catalog, name);
  const tables = catalog.tables.filter(({ schema }) => schemas.has(schema));
  const usedEnums = new Set(
    tables.flatMap(({ columns }) => columns.flatMap(({ type }) => type.enum ?? []).map(idOf)),
  );

  // A warning belongs to the longest start of its object's name that is a table or a schema.
  const owners = new Map(catalog.schemas.map((schema) => [schema, schema]));
  for (const table of catalog.tables) owners.set(idOf(table), table.schema);
  function isKept(object: string): boolean {
    const parts = object.split(".");
    const owner = parts.map((_, index) => owners.get(parts.slice(0, index + 1).join("."))).findLast(Boolean);
    return owner === undefined || schemas.has(owner);
  }

  return {
    ...catalog,
    tables,
    enums: catalog.enums.filter((type) => schemas.has(type.schema) || usedEnums.has(idOf(type))),
    warnings: catalog.warnings.filter(({ object }) => isKept(object)),
  };
}

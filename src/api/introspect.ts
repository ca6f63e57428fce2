import type { Catalog } from "../catalog/catalog.js";
import type { SourceOptions } from "./options.js";
import { readCatalog } from "./read-catalog.js";
import { selectTables } from "./select.js";
import { resolveSettings } from "./settings.js";

/** The catalog, with the tables that pass the filters. */
export async function introspect(options: SourceOptions): Promise<Catalog> {
  const settings = await resolveSettings(options);
  const catalog = await readCatalog(settings);
  return { ...catalog, tables: selectTables(catalog, settings).tables };
}

import { resolve } from "node:path";
import type { Catalog } from "../catalog/catalog.js";
import { formatName } from "../introspect/snapshot/format.js";
import { serializeSnapshot } from "../introspect/snapshot/serialize-snapshot.js";
import type { SourceOptions } from "./options.js";
import { refuseOtherFile, replaceFile } from "./output-file.js";
import { readCatalog } from "./read-catalog.js";
import { selectTables } from "./select.js";
import { resolveSettings } from "./settings.js";

/** The catalog, with the tables that pass the filters. */
export async function introspect(options: SourceOptions): Promise<Catalog> {
  const settings = await resolveSettings(options);
  const { lookups = [], ...catalog } = await readCatalog(settings);
  const { tables } = selectTables(catalog, settings);
  const kept = lookups.filter((one) =>
    tables.some(({ schema, name }) => schema === one.schema && name === one.name),
  );
  return { ...catalog, tables, ...(kept.length > 0 && { lookups: kept }) };
}

/** Saves the catalog in the file, and returns it. */
export async function snapshot(file: string, options: SourceOptions): Promise<Catalog> {
  const path = resolve(options.cwd ?? "", file);
  refuseOtherFile(path, {
    description: "a snapshot",
    beginsSo: (start) => start.includes(`"${formatName}"`),
  });
  const catalog = await introspect(options);
  replaceFile(path, serializeSnapshot(catalog));
  return catalog;
}

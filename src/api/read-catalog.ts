import type { Catalog } from "../catalog/catalog.js";
import type { Table } from "../catalog/table.js";
import { warning } from "../diagnostics/warning.js";
import { detectSource } from "../introspect/detect-source.js";
import { readLookups } from "../introspect/read-lookups.js";
import { readSource } from "../introspect/read-source.js";
import { lookupSources } from "../normalize/types/lookup-enums.js";
import { schemaKey, type SavedState } from "./saved-state.js";
import { selectSchemas, selectTables, withPlatformSchemas, type Selection } from "./select.js";
import type { EditionSettings, Settings } from "./settings.js";

/** The catalog of the chosen schemas, before `include` and `exclude`, with the rows of the config's lookup tables. */
export async function readCatalog(settings: Settings, schemas = settings.schemas): Promise<Catalog> {
  settings.onProgress?.({ stage: "introspect" });
  const { text, folder } = settings.source;
  const reading = { cwd: folder, timeoutSeconds: settings.timeout, signal: settings.signal };
  const catalog = await readSource(text, {
    ...reading,
    selectSchemas: schemas?.length ? (visible) => selectSchemas(schemas, visible) : undefined,
  });
  const sources = lookupSources(catalog, settings.tables ?? {});
  if (sources.length === 0 || detectSource(text, folder).kind === "snapshot") return catalog;
  return { ...catalog, lookups: await readLookups(text, catalog, sources, reading) };
}

/** The catalog again with the schemas of earlier runs, if it lacks one of them. */
async function withEarlierSchemas(catalog: Catalog, saved: SavedState, settings: Settings): Promise<Catalog> {
  const read = new Set(catalog.tables.map(({ schema }) => schema));
  const missing = catalog.schemas.filter(
    (name) => !read.has(name) && saved.tables.has(schemaKey(catalog, name)),
  );
  return missing.length === 0 ? catalog : readCatalog(settings, [...read, ...missing]);
}

/**
 * A run that flags narrow still covers the tables of earlier runs that exist. Their files must stay, and
 * they only go on compiling beside the others if they are generated from the same model.
 */
export async function selectForFolder(
  filtered: Catalog,
  saved: SavedState,
  settings: EditionSettings,
): Promise<Selection> {
  const read = await withPlatformSchemas(filtered, settings, (schemas) => readCatalog(settings, schemas));
  const wasGenerated = ({ schema, name }: Table): boolean =>
    saved.tables.get(schemaKey(read, schema))?.has(name) ?? false;
  const selection = selectTables(read, settings, wasGenerated);
  if (!settings.isNarrowed || saved.tables.size === 0) return selection;

  const catalog = await withEarlierSchemas(read, saved, settings);
  const keyOf = ({ schema, name }: Table): string => JSON.stringify([schema, name]);
  const selected = new Set(selection.tables.map(keyOf));
  const tables = catalog.tables.filter((table) => selected.has(keyOf(table)) || wasGenerated(table));
  const others = tables.length - selected.size;
  const message = `Tables outside the filter that were generated before are still kept up to date (${others}). To remove their files, put the filter in the config file.`;
  const warnings = others > 0 ? [warning("narrowed-run", settings.out, message)] : [];
  return { catalog, tables, warnings: [...selection.warnings, ...warnings] };
}

import type { Catalog } from "../catalog/catalog.js";
import { readSource } from "../introspect/read-source.js";
import { selectSchemas } from "./select.js";
import type { Settings } from "./settings.js";

/** The catalog of the chosen schemas, before `include` and `exclude`. */
export function readCatalog(settings: Settings, schemas = settings.schemas): Promise<Catalog> {
  settings.onProgress?.({ stage: "introspect" });
  return readSource(settings.source.text, {
    cwd: settings.source.folder,
    timeoutSeconds: settings.timeout,
    signal: settings.signal,
    selectSchemas: schemas?.length ? (visible) => selectSchemas(schemas, visible) : undefined,
  });
}

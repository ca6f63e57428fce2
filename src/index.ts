import type { InspectOptions } from "./api/inspect.js";
import type { GenerateOptions, GenerateResult, SourceOptions } from "./api/options.js";
import type { Catalog } from "./catalog/catalog.js";
import type { Inspection } from "./inspect/inspection.js";

export type { InspectOptions } from "./api/inspect.js";
export type { GenerateOptions, GenerateResult, Progress, SourceOptions } from "./api/options.js";
export type { Catalog } from "./catalog/catalog.js";
export { defineConfig, type Config } from "./config/config.js";
export { TablewrightError } from "./diagnostics/tablewright-error.js";
export type { Warning } from "./diagnostics/warning.js";
export type { Inspection } from "./inspect/inspection.js";
export type { Model } from "./model/model.js";
export type { TemplateContext } from "./render/templates/context.js";

// Every config file imports this module for `defineConfig`, so the rest is loaded on first use.
async function checked<Options>(given: Options | string): Promise<Options | { source: string }> {
  const options = typeof given === "string" ? { source: given } : given;
  (await import("./api/validate-options.js")).validateOptions(options);
  return options;
}

/** Writes or updates the models, as `tablewright generate` does. A string stands for `{ source }`. */
export async function generate(options: GenerateOptions | string = {}): Promise<GenerateResult> {
  return (await import("./api/generate.js")).generate(await checked(options));
}

/** Reads what the database has. A string stands for `{ source }`. */
export async function introspect(options: SourceOptions | string = {}): Promise<Catalog> {
  return (await import("./api/snapshot.js")).introspect(await checked(options));
}

/** Saves the catalog in a file that `source` can name later, as `tablewright snapshot` does. */
export async function snapshot(file: string, options: SourceOptions | string = {}): Promise<Catalog> {
  return (await import("./api/snapshot.js")).snapshot(file, await checked(options));
}

/** The entities and relationships with their reasons, as `tablewright inspect --format json` prints them. */
export async function inspect(options: InspectOptions | string = {}): Promise<Inspection> {
  return (await import("./api/inspect.js")).inspect(await checked(options));
}

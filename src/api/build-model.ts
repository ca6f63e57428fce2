import type { Catalog } from "../catalog/catalog.js";
import type { Warning } from "../diagnostics/warning.js";
import { checkModel } from "../model/check-model.js";
import type { Model } from "../model/model.js";
import type { KeptNames } from "../normalize/kept-names.js";
import { normalize, type Normalized, type NormalizeOptions } from "../normalize/normalize.js";
import { platformsOf } from "../normalize/tables/tool-tables.js";
import type { ValueTypeOf } from "../normalize/types/lookup-enums.js";
import { callHook } from "./call-hook.js";
import { chooseTarget, targetOptions } from "./choose-target.js";
import { selectSchemas, type Selection } from "./select.js";
import type { EditionSettings, Settings } from "./settings.js";

export interface BuiltModel extends Pick<Normalized, "refusal"> {
  readonly model: Model;
  readonly kept: KeptNames;
  /** Those of every stage so far. */
  readonly warnings: readonly Warning[];
}

/** Tells a schema that was read and is empty from one that was left out, whose tables the config may name. */
function schemaTest(
  { engine, schemas: visible }: Catalog,
  { schemas }: Settings,
): (schema: string) => boolean {
  if (!schemas?.length) return () => engine !== "mysql";
  const read = new Set(selectSchemas(schemas, visible));
  return (schema) => read.has(schema);
}

/** The members of a lookup table's enum must be of the type that the target reads. */
async function valueTypes(selection: Selection, settings: EditionSettings): Promise<ValueTypeOf> {
  const target = await chooseTarget(settings);
  const options = targetOptions(target, settings, selection);
  return (property) => target.valueType(property, selection.catalog, options);
}

/** Normalizes the selected tables, and lets the config's hook adjust the result. */
export async function buildModel(
  selection: Selection,
  settings: EditionSettings,
  naming: Pick<NormalizeOptions, "reserved" | "kept">,
): Promise<BuiltModel> {
  settings.onProgress?.({ stage: "normalize" });
  const selected = new Set(selection.tables);
  const platforms = settings.defaults.leavesOutToolTables ? platformsOf(selection.catalog) : undefined;
  const { model, kept, warnings, refusal } = normalize(selection.catalog, {
    ...settings.defaults,
    ...naming,
    config: settings,
    isSelected: (table) => selected.has(table),
    isExternal: ({ schema }) => platforms?.has(schema) ?? false,
    isSchemaRead: schemaTest(selection.catalog, settings),
    valueTypeOf: selection.catalog.lookups && (await valueTypes(selection, settings)),
  });
  const adjusted = await callHook("hooks.model", async () => {
    if (!settings.hooks?.model) return model;
    const result = await settings.hooks.model(model);
    checkModel(result);
    return result;
  });
  return {
    model: adjusted,
    kept,
    refusal,
    warnings: [...selection.catalog.warnings, ...selection.warnings, ...warnings],
  };
}

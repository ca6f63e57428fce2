import { resolve } from "node:path";
import { editions } from "../config/editions.js";
import { adviceContext, type AdviceContext } from "../inspect/advice/advice-context.js";
import { advise, adviseFromRows, type AdviceOptions } from "../inspect/advice/advise.js";
import { describeModel } from "../inspect/describe-model.js";
import { beginsAsInspection } from "../inspect/format-inspection.js";
import type { Advice, Inspection } from "../inspect/inspection.js";
import { findRareValues, type RareValueFinding } from "../inspect/rare-values.js";
import { sampleRows } from "../introspect/sample-rows.js";
import type { Property } from "../model/entity.js";
import { openOutputFolder } from "../sync/output-folder.js";
import { declaredValueType, withNull } from "../targets/shared/value-type.js";
import { buildModel } from "./build-model.js";
import { chooseEdition } from "./choose-edition.js";
import { chooseTarget, targetOptions } from "./choose-target.js";
import type { SourceOptions } from "./options.js";
import { refuseOtherFile, replaceFile } from "./output-file.js";
import { readCatalog, selectForFolder } from "./read-catalog.js";
import { safeguardAdvice } from "./safeguard-advice.js";
import { readState } from "./saved-state.js";
import { resolveSettings, type Settings } from "./settings.js";
import { withoutSilenced } from "./silence.js";

export { formatInspection, type InspectionFormat } from "../inspect/format-inspection.js";

export interface InspectOptions extends SourceOptions {
  /** Test each suggestion against some of the rows, and look for rare values in them. */
  readonly sample?: boolean;
  /** Also list the advice of kinds that are often wrong. */
  readonly all?: boolean;
}

async function adviceOn(
  context: AdviceContext,
  { source, timeout, signal, silence }: Settings,
  { sample, all }: InspectOptions,
  withSafeguards: (findings: readonly RareValueFinding[]) => Advice[],
): ReturnType<typeof adviseFromRows> {
  const { catalog } = context;
  const options: AdviceOptions = { all, wanted: (findings) => withoutSilenced(findings, silence, catalog) };
  if (!sample) return { advice: advise(context, options), warnings: [] };
  const reading = { cwd: source.folder, timeoutSeconds: timeout, signal };
  return sampleRows(source.text, catalog, reading, async (count) => {
    const { advice, warnings } = await adviseFromRows(context, count, options);
    const rare = await findRareValues(context.model, count);
    return {
      advice: [...advice, ...withSafeguards(withoutSilenced(rare.findings, silence, catalog))],
      warnings: [...warnings, ...rare.warnings],
    };
  });
}

/** The model that `generate` would use, under the names that the output folder has kept. */
export async function inspect(options: InspectOptions): Promise<Inspection> {
  const settings = await resolveSettings(options);
  const target = await chooseTarget(settings);
  const catalog = await readCatalog(settings);
  // A damaged manifest costs the kept names, and is no reason to show nothing.
  const folder = await openOutputFolder(settings.out, { readOnly: true, force: true });
  const defaults = editions[chooseEdition(settings.edition, folder).edition];
  const inEdition = { ...settings, defaults };
  const saved = readState(folder.state);
  // A filter on the command line shows only what it names, whatever the folder has.
  const selection = await selectForFolder(catalog, saved, { ...inEdition, isNarrowed: false });
  const naming = { reserved: target.reserved, kept: saved.names };
  const { model, warnings, refusal } = await buildModel(selection, inEdition, naming);
  if (refusal) throw refusal;

  const forTarget = targetOptions(target, inEdition, selection);
  const typeOf = (property: Property): string =>
    withNull(property, declaredValueType(property, target.valueType(property, model.database, forTarget)));
  const context = adviceContext(selection.catalog, model, settings.naming);
  const advised = await adviceOn(context, settings, options, (findings) =>
    safeguardAdvice(findings, model, target, forTarget),
  );
  return describeModel(
    selection.catalog,
    model,
    withoutSilenced([...warnings, ...advised.warnings], settings.silence, catalog),
    target.name === "none" ? undefined : typeOf,
    advised.advice,
  );
}

/** Checks at once that the file may be replaced, and gives the function that writes it. */
export function inspectionWriter(file: string): (text: string) => void {
  const path = resolve(file);
  refuseOtherFile(path, { description: "an output of inspect", beginsSo: beginsAsInspection });
  return (text) => replaceFile(path, text);
}

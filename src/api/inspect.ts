import { resolve } from "node:path";
import { editions } from "../config/editions.js";
import { describeModel } from "../inspect/describe-model.js";
import { beginsAsInspection } from "../inspect/format-inspection.js";
import type { Inspection } from "../inspect/inspection.js";
import { openOutputFolder } from "../sync/output-folder.js";
import { buildModel } from "./build-model.js";
import { chooseEdition } from "./choose-edition.js";
import { chooseTarget } from "./choose-target.js";
import type { SourceOptions } from "./options.js";
import { refuseOtherFile, replaceFile } from "./output-file.js";
import { readCatalog } from "./read-catalog.js";
import { readState } from "./saved-state.js";
import { selectTables } from "./select.js";
import { resolveSettings } from "./settings.js";

export { formatInspection, type InspectionFormat } from "../inspect/format-inspection.js";

/** The model that `generate` would use, under the names that the output folder has kept. */
export async function inspect(options: SourceOptions): Promise<Inspection> {
  const settings = await resolveSettings(options);
  const target = await chooseTarget(settings);
  const catalog = await readCatalog(settings);
  // A damaged manifest costs the kept names, and is no reason to show nothing.
  const folder = await openOutputFolder(settings.out, { readOnly: true, force: true });
  const { followsScripts } = editions[chooseEdition(settings.edition, folder).edition];
  const naming = { reserved: target.reserved, kept: readState(folder.state).names, followsScripts };
  const { model, warnings } = await buildModel(selectTables(catalog, settings), settings, naming);
  return describeModel(catalog, model, warnings);
}

/** Checks at once that the file may be replaced, and gives the function that writes it. */
export function inspectionWriter(file: string): (text: string) => void {
  const path = resolve(file);
  refuseOtherFile(path, { description: "an output of inspect", beginsSo: beginsAsInspection });
  return (text) => replaceFile(path, text);
}

import { join } from "node:path";
import { isEdition, latestEdition, type Edition } from "../config/editions.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import { manifestName } from "../sync/manifest.js";
import type { OutputFolder } from "../sync/output-folder.js";
import { databaseUrlFile } from "../targets/shared/connection.js";

export interface ChosenEdition {
  readonly edition: Edition;
  readonly warnings: readonly Warning[];
}

/** What a folder of an older edition has, and a newer one only on request. */
const signs = [
  { edition: 1, file: `${databaseUrlFile}.ts`, word: "" },
  { edition: 2, file: "generated-data-source.ts", word: "refuseKeyChanges" },
  { edition: 2, file: "orm-corrections.ts", word: "changedKeys" },
  { edition: 2, file: "index.ts", word: "refuseIgnoredKeys" },
] as const;

/** The config's edition, else the folder's. Losing the manifest must not change what a folder's code does. */
export function chooseEdition(configured: Edition | undefined, folder: OutputFolder): ChosenEdition {
  const edition = configured ?? folder.settings?.edition;
  if (isEdition(edition)) return { edition, warnings: [] };
  if (edition !== undefined) {
    throw new TablewrightError(
      `The manifest ${join(folder.path, manifestName)} has edition ${edition}, from a newer Tablewright.`,
      { hint: "Upgrade Tablewright to the version that the rest of the project uses." },
    );
  }
  const sign = signs.find(({ file, word }) => {
    const entry = folder.look(file);
    return entry.kind === "file" && entry.bytes.includes(word);
  });
  if (!sign) return { edition: latestEdition, warnings: [] };
  const message = `No manifest gives the folder's edition. By its ${sign.file}, it is taken to be of edition ${sign.edition}. Set \`edition\` in the config if it is not.`;
  return { edition: sign.edition, warnings: [warning("edition-assumed", folder.path, message)] };
}

import { existsSync } from "node:fs";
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
  if (!existsSync(join(folder.path, `${databaseUrlFile}.ts`)))
    return { edition: latestEdition, warnings: [] };
  const message = `No manifest gives the folder's edition. It has a ${databaseUrlFile}.ts, and so is taken to be of edition 1. Set \`edition\` in the config if it is not.`;
  return { edition: 1, warnings: [warning("edition-assumed", folder.path, message)] };
}

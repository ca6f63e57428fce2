import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { chooseTarget, type ChosenTarget } from "./choose-target.js";
import { loadTemplates, type Templates } from "./load-templates.js";
import type { GenerateOptions } from "./options.js";
import { resolveSettings, type Settings } from "./settings.js";

/** The options, target and templates of a run, read and checked before the database is asked anything. */
export interface Run extends Templates {
  readonly settings: Settings;
  readonly chosen: ChosenTarget;
}

/** From this many tables on, a second thread and the cache save more time than they cost. */
export const largeSchema = 200;

export async function prepareRun(options: GenerateOptions): Promise<Run> {
  const settings = await resolveSettings(options);
  const run = { settings, chosen: await chooseTarget(settings), ...(await loadTemplates(settings)) };
  if (run.chosen.name === "none" && run.templates.newFiles.length === 0) {
    throw new TablewrightError("The target none has nothing to write.", {
      hint: "Give --templates a folder with a template for a file of your own, such as tables.md.hbs.",
    });
  }
  return run;
}

/** Whether a module's text depends on nothing but the module. The user's templates and formatter may read anything. */
export function printsPlainly({ templates, settings }: Run): boolean {
  return !templates.overridesBuiltIn && !settings.hooks?.format;
}

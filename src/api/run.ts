import type { TemplateHelper } from "../config/config.js";
import { builtInTemplates, readTemplates } from "../config/read-templates.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { templateSet, type TemplateSet } from "../render/templates/template-set.js";
import { chooseTarget, type ChosenTarget } from "./choose-target.js";
import type { GenerateOptions } from "./options.js";
import { PrintingThread } from "./printing-thread.js";
import { requireTemplates } from "./remembered-choices.js";
import { resolveSettings, type Settings } from "./settings.js";

/** What a run has ready, read and checked before the database is asked anything. */
export interface Run {
  readonly settings: Settings;
  readonly target: ChosenTarget;
  readonly templates: TemplateSet;
  readonly helpers: Readonly<Record<string, TemplateHelper>> | undefined;
  /** Absent where the user's templates frame the files, since their helpers cannot be sent to a thread. */
  readonly thread: PrintingThread | undefined;
}

export async function prepareRun(options: GenerateOptions): Promise<Run> {
  const settings = await resolveSettings(options);
  requireTemplates(settings.out, settings);
  const templates = templateSet(
    builtInTemplates(),
    settings.templates === undefined ? [] : readTemplates(settings.templates),
  );
  const thread = templates.overridesBuiltIn ? undefined : PrintingThread.start();
  const target = await chooseTarget(settings);
  if (target.name === "none" && templates.newFiles.length === 0) {
    throw new TablewrightError("The target none has nothing to write.", {
      hint: "Give --templates a folder with a template for a file of your own, such as tables.md.hbs.",
    });
  }
  const helpers =
    typeof settings.helpers === "string"
      ? await (await import("../config/load-config.js")).loadHelpers(settings.helpers)
      : settings.helpers;
  return { settings, target, templates, helpers, thread };
}

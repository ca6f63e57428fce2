import type { TemplateHelper } from "../config/config.js";
import { builtInTemplates, readTemplates } from "../config/read-templates.js";
import { templateSet, type TemplateSet } from "../render/templates/template-set.js";
import type { Settings } from "./settings.js";

export interface Templates {
  readonly templates: TemplateSet;
  readonly helpers: Readonly<Record<string, TemplateHelper>> | undefined;
}

export async function loadTemplates({ templates, helpers }: Settings): Promise<Templates> {
  return {
    templates: templateSet(builtInTemplates(), templates === undefined ? [] : readTemplates(templates)),
    helpers:
      typeof helpers === "string"
        ? await (await import("../config/load-config.js")).loadHelpers(helpers)
        : helpers,
  };
}

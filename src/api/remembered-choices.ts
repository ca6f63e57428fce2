import { existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Config } from "../config/config.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { manifestName, unpackText, type FolderSettings } from "../sync/manifest.js";
import { DamagedManifestError, peekSettings, readManifest } from "../sync/read-manifest.js";
import { targetNames } from "../targets/registry.js";
import type { ChosenTarget } from "./choose-target.js";
import type { GenerateOptions } from "./options.js";

type Choices = Pick<Config, "target" | "style" | "templates">;

interface LastRun extends Omit<FolderSettings, "edition"> {
  /** A format-1 folder that templates or `hooks.format` shaped. It does not say which, nor where they are. */
  readonly wasShaped?: boolean;
}

const ormImports = { sequelize: "sequelize", "mikro-orm": "@mikro-orm/", typeorm: "typeorm" };

/** Format 1 does not record the choices, but it has the code that they gave. */
function workOut(out: string): LastRun {
  const records = [...readManifest(join(out, manifestName)).files.values()].filter(({ kept }) => !kept);
  const samples = records.filter(({ entity }) => entity !== undefined).slice(0, 20);
  const code = samples.map(unpackText).join("\n");
  const [target] =
    Object.entries(ormImports).find(([, name]) => new RegExp(`from ["']${name}`).test(code)) ?? [];
  const wasShaped = records.some(({ inputs }) => inputs === undefined);
  if (target === undefined)
    return { target: records.length > 0 && samples.length === 0 ? "none" : undefined, wasShaped };
  return { target, style: /^@(View)?Entity\(/m.test(code) ? "decorators" : "schema", wasShaped };
}

/** What the folder was last generated with, as far as can be told. */
export function lastChoices(out: string): LastRun | undefined {
  const settings = peekSettings(out);
  if (settings === undefined || settings.target !== undefined) return settings;
  try {
    return workOut(out);
  } catch (error) {
    // Opening the folder reports it.
    if (error instanceof DamagedManifestError) return {};
    throw error;
  }
}

/** The choices that neither an option nor the config makes are those of the folder's last run. */
export function rememberedChoices(out: string, given: GenerateOptions): Choices {
  const last = lastChoices(out) ?? (given.adopt ? { target: "typeorm", style: "decorators" } : {});
  const target = given.target ?? targetNames.find((name) => name === last.target);
  // Only TypeORM and MikroORM have a choice of style.
  const keepsStyle =
    last.style === "decorators" && (typeof target === "object" ? target.name : target) !== "sequelize";
  const remembered = last.templates === undefined ? undefined : resolve(out, last.templates);
  const isGone = remembered !== undefined && given.force && !existsSync(remembered);
  return {
    target,
    style: given.style ?? (keepsStyle ? "decorators" : undefined),
    templates: given.templates ?? (isGone ? undefined : remembered),
  };
}

/** Going on without the folder's templates would take out of its files all that they put in. */
export function requireTemplates(
  out: string,
  { templates, hooks, force }: Omit<GenerateOptions, "source">,
): void {
  const last = force ? undefined : lastChoices(out);
  const hint = "Name their folder with --templates, or run with --force to go on without them.";
  if (templates === undefined && last?.wasShaped && !hooks?.format) {
    throw new TablewrightError(`${out} was generated with templates of your own, and this run has none.`, {
      hint,
    });
  }
  if (last?.templates !== undefined && templates === resolve(out, last.templates) && !existsSync(templates)) {
    throw new TablewrightError(`${out} was generated with the templates in ${templates}, which is gone.`, {
      hint,
    });
  }
}

export function choicesToRemember(
  out: string,
  { name, style }: ChosenTarget,
  templates: string | undefined,
  importExtension: string,
): Omit<FolderSettings, "edition"> {
  return {
    target: name,
    style,
    templates: templates && (relative(out, templates).replaceAll("\\", "/") || "."),
    importExtension: importExtension === ".js" ? undefined : importExtension,
  };
}

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { once } from "../collections/memoize.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import { withImportExtension } from "../render/import-extension.js";
import type { Renderer } from "../render/renderer.js";
import type { SourceModule } from "../render/source-module.js";
import { templateModel, type PropertyTypes } from "../render/templates/context.js";
import type { TemplateSet } from "../render/templates/template-set.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import type { OutputFolder } from "../sync/output-folder.js";
import { isShared } from "../sync/print-manifest.js";
import { databaseUrlFile } from "../targets/shared/connection.js";
import { ClassMembers } from "../targets/shared/fields/class-members.js";
import { FieldReader } from "../targets/shared/fields/entity-fields.js";
import { declaredValueType, withNull } from "../targets/shared/value-type.js";
import type { TargetOptions } from "../targets/target.js";
import { callHook } from "./call-hook.js";
import type { Run } from "./run.js";
import type { Settings } from "./settings.js";
import { withSupportFiles } from "./support-files.js";

export interface RenderOptions extends TargetOptions {
  readonly importExtension: string;
  readonly onWarning: (warning: Warning) => void;
}

function placeOf({ fileName, frame, entity }: SourceModule): Pick<GeneratedFile, "path" | "mode" | "entity"> {
  const isOnce = frame === "data-source" || fileName === databaseUrlFile;
  return { path: `${fileName}.ts`, mode: isOnce ? "once" : "merge", entity };
}

/** A hash of all that turns a module into text: this very build, its templates, and the libraries that print. */
function printerHash({ builtIn }: TemplateSet): string {
  const hash = createHash("sha1");
  const modules = fileURLToPath(new URL("..", import.meta.url));
  // The command's bundle has all of that code in two files, which are quicker to read than some hundred.
  const code = existsSync(join(modules, "bin")) ? join(modules, "bin") : modules;
  for (const path of readdirSync(code, { recursive: true, encoding: "utf8" }).sort()) {
    if (/(?<!\.d)\.c?[jt]s$/.test(path)) hash.update(readFileSync(join(code, path)));
  }
  for (const { text } of builtIn) hash.update(text);
  const { resolve } = createRequire(import.meta.url);
  for (const name of ["ts-morph", "handlebars"]) hash.update(readFileSync(resolve(`${name}/package.json`)));
  return hash.digest("hex");
}

/**
 * In the built-in templates, a file's text depends on its module alone. So each file gets a hash of its inputs, and
 * one that the manifest has with the same hash is printed only if the plan asks for it.
 */
function builtInFiles(model: Model, run: Run, folder: OutputFolder): (module: SourceModule) => GeneratedFile {
  const { templates, settings, thread } = run;
  const here = once(async () => (await import("../render/renderer.js")).builtInRenderer(templates.builtIn));
  const print = async (json: string): Promise<string> =>
    thread ? thread.print(json) : (await here())(JSON.parse(json) as SourceModule);
  const printer = printerHash(templates);
  const hasUserCode =
    settings.hooks?.model !== undefined ||
    model.entities.some(({ properties }) => properties.some(({ typeOverride }) => typeOverride));

  return (module) => {
    const place = placeOf(module);
    // The JSON takes less memory to hold on to than the module.
    const json = JSON.stringify(module);
    // Those of a shared file are hashed by import, statement and line, so that git can merge two branches' additions.
    const pieces = isShared(place.path, place.entity)
      ? json.split(/(?=\{"from":|\\n)|(?<=\]\}|;"|"statements":\[)/)
      : [json];
    const inputs = pieces
      .map((piece) => piece.replace(/^,/, ""))
      .filter((piece) => piece !== "")
      .map((piece) => createHash("sha1").update(printer).update(piece).digest("base64url").slice(0, 16))
      .join(" ");
    const text = once(() => print(json));
    const recorded = folder.manifest?.files.get(place.path)?.inputs;
    const isNeeded = settings.hooks?.format !== undefined || recorded !== inputs;
    // The plan meets a failure when it asks for the text.
    if (thread && isNeeded && place.mode !== "once") text().catch(() => undefined);
    return { ...place, inputs, text, isKnownToParse: !hasUserCode };
  };
}

async function loadRenderer(
  model: Model,
  options: RenderOptions,
  run: Run,
  members: ClassMembers,
): Promise<Renderer> {
  const { target, settings, templates, helpers } = run;
  function typesOf(property: Property): PropertyTypes {
    const runtimeType = target.valueType(property, model.database, options);
    const valueType = declaredValueType(property, runtimeType);
    return { runtimeType, valueType, type: withNull(property, valueType) };
  }
  const { Renderer } = await import("../render/renderer.js");
  const { fieldHelpers } = await import("./field-helpers.js");
  const typedModel = templateModel(model, typesOf, settings.naming?.fileSuffix);
  return new Renderer({
    templates,
    helpers: { ...fieldHelpers(new FieldReader(typedModel, members), options.onWarning), ...helpers },
    irregulars: settings.naming?.irregular,
    model: typedModel,
    target: target.name,
    style: target.style,
    importExtension: options.importExtension,
  });
}

/** The files of the user's own templates. */
function templateFiles({ newFiles }: TemplateSet, renderer: Renderer): GeneratedFile[] {
  return newFiles
    .flatMap(({ name }) => renderer.newFiles(name))
    .map(({ path, text, mode }) => ({ path, mode, text: () => text }));
}

/** The hook may read anything, so nothing is known of its result beforehand. */
function formatted(file: GeneratedFile, { out, hooks }: Settings): GeneratedFile {
  const format = hooks?.format;
  if (!format) return file;
  const text = async (): Promise<string> => {
    const unformatted = await file.text();
    return callHook(`hooks.format for ${file.path}`, async () => {
      const result = await format(unformatted, join(out, file.path));
      if (typeof result !== "string") throw new Error("it must return the text");
      return result;
    });
  };
  return { path: file.path, mode: file.mode, entity: file.entity, text };
}

/** All files of a run: the target's modules, the support files that they import, and those of the user's templates. */
export async function renderFiles(
  model: Model,
  modules: Iterable<SourceModule>,
  options: RenderOptions,
  run: Run,
  folder: OutputFolder,
): Promise<GeneratedFile[]> {
  const { templates, settings } = run;
  const members = new ClassMembers();
  const renderer = once(() => loadRenderer(model, options, run, members));
  const print = templates.overridesBuiltIn
    ? (module: SourceModule): GeneratedFile => ({
        ...placeOf(module),
        text: async () => (await renderer()).module(module),
      })
    : builtInFiles(model, run, folder);
  function fileOf(module: SourceModule): GeneratedFile {
    if (settings.templates !== undefined) members.note(module);
    return print(withImportExtension(module, options.importExtension));
  }
  const ofTarget = await withSupportFiles(modules, fileOf, {
    folder: folder.path,
    engine: model.database.engine,
    hasDatabaseUrlFile: options.hasDatabaseUrlFile ?? false,
    hasOwnTemplates: templates.overridesBuiltIn,
  });
  const ofUser = templates.newFiles.length > 0 ? templateFiles(templates, await renderer()) : [];
  return [...ofTarget, ...ofUser].map((file) => formatted(file, settings));
}

import { createHash } from "node:crypto";
import { join } from "node:path";
import { packageVersion } from "../files/package-root.js";
import { databaseUrlSource } from "../introspect/database-url-source.js";
import type { Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { Renderer } from "../render/renderer.js";
import type { SourceModule } from "../render/source-module.js";
import { templateModel, type PropertyTypes } from "../render/templates/context.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { declaredValueType, withNull } from "../targets/shared/value-type.js";
import { callHook } from "./call-hook.js";
import type { ChosenTarget } from "./choose-target.js";
import type { Templates } from "./load-templates.js";
import type { Settings } from "./settings.js";

export interface Job extends Templates {
  readonly model: Model;
  readonly chosen: ChosenTarget;
  readonly settings: Settings;
}

async function createRenderer({ model, chosen, settings, templates, helpers }: Job): Promise<Renderer> {
  function typesOf(property: Property): PropertyTypes {
    const runtimeType = chosen.target.valueType(property, model.database, chosen.options);
    const valueType = declaredValueType(property, runtimeType);
    return { runtimeType, valueType, type: withNull(property, valueType) };
  }
  const { Renderer } = await import("../render/renderer.js");
  return new Renderer({
    templates,
    helpers,
    irregulars: settings.naming?.irregular,
    model: templateModel(model, typesOf),
    target: chosen.name,
    style: chosen.options.style,
  });
}

/** Hashes all that a module's text depends on. The user's templates and formatter may depend on anything. */
function inputsHasher({ templates, settings }: Job): (module: SourceModule) => string | undefined {
  if (templates.overridesBuiltIn || settings.hooks?.format) return () => undefined;
  const version = packageVersion();
  return (module) =>
    createHash("sha1").update(version).update(JSON.stringify(module)).digest("base64url").slice(0, 16);
}

function formatted(file: GeneratedFile, { out, hooks }: Settings): GeneratedFile {
  const format = hooks?.format;
  if (!format) return file;
  async function text(): Promise<string> {
    const unformatted = await file.text();
    return callHook(`hooks.format for ${file.path}`, async () => {
      const result = await format?.(unformatted, join(out, file.path));
      if (typeof result !== "string") throw new Error("it must return the text");
      return result;
    });
  }
  return { ...file, text };
}

/** The files of the user's own templates. One that comes out blank is not written. */
function newFiles({ templates, model }: Job, renderer: Renderer): GeneratedFile[] {
  return templates.newFiles.flatMap(({ name: template }) => {
    const isPerEntity = /\[(file|name)\]/.test(template);
    return (isPerEntity ? model.entities : [undefined]).flatMap((entity) => {
      const path = template.replace(
        /\[(file|name)\]/g,
        (_, part) => (part === "file" ? entity?.fileName : entity?.name) ?? "",
      );
      const text = renderer.newFile(template, path, entity?.name);
      return text.trim() === "" ? [] : [{ path, mode: "whole", text: () => text } as const];
    });
  });
}

/** Every file of a run. ts-morph and Handlebars are loaded only once the text of one is needed. */
export async function planFiles(modules: readonly SourceModule[], job: Job): Promise<GeneratedFile[]> {
  let loading: Promise<Renderer> | undefined;
  const renderer = (): Promise<Renderer> => (loading ??= createRenderer(job));
  const inputsOf = inputsHasher(job);
  const files = modules.flatMap((module): GeneratedFile[] => {
    const path = `${module.fileName}.ts`;
    const text = async (): Promise<string> => (await renderer()).module(module);
    if (module.frame !== "data-source") {
      return [{ path, mode: "merge", entity: module.entity, inputs: inputsOf(module), text }];
    }
    return [
      { path, mode: "once", text },
      { path: "database-url.ts", mode: "once", text: () => databaseUrlSource(job.model.database.engine) },
    ];
  });
  const own = job.templates.newFiles.length > 0 ? newFiles(job, await renderer()) : [];
  return [...files, ...own].map((file) => formatted(file, job.settings));
}

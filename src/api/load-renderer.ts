import type { Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { PlainRenderer } from "../render/plain-renderer.js";
import type { Renderer } from "../render/renderer.js";
import { templateModel, type PropertyTypes } from "../render/templates/context.js";
import { declaredValueType, withNull } from "../targets/shared/value-type.js";
import type { TargetOptions } from "../targets/target.js";
import type { Run } from "./run.js";

/** The renderer for the user's templates. */
export async function loadRenderer(
  model: Model,
  { chosen, settings, templates, helpers }: Run,
  options: TargetOptions,
): Promise<Renderer> {
  function typesOf(property: Property): PropertyTypes {
    const runtimeType = chosen.target.valueType(property, model.database, options);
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
    style: chosen.style,
  });
}

export async function loadPlainRenderer({ templates }: Run): Promise<PlainRenderer> {
  const { PlainRenderer } = await import("../render/plain-renderer.js");
  return new PlainRenderer(templates.builtIn);
}

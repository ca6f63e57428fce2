import { join } from "node:path";
import { once } from "../collections/memoize.js";
import type { Model } from "../model/model.js";
import type { SourceModule } from "../render/source-module.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import type { TargetOutput } from "../targets/target.js";
import { buildModel } from "./build-model.js";
import { callHook } from "./call-hook.js";
import type { Counts, Draft, DraftInputs } from "./draft.js";
import { loadPlainRenderer, loadRenderer } from "./load-renderer.js";
import { moduleFile, plainModuleFiles, type Print } from "./module-files.js";
import { printsPlainly } from "./run.js";
import { readState, stateJson } from "./saved-state.js";
import type { Settings } from "./settings.js";
import { withSupportFiles } from "./support-files.js";
import { templateFiles } from "./template-files.js";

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
  return { ...file, text };
}

async function filesOf(
  model: Model,
  modules: Iterable<SourceModule>,
  inputs: DraftInputs,
): Promise<Pick<Draft, "files" | "importsOfOnce">> {
  const { run } = inputs;
  const renderer = once(() => loadRenderer(model, run, inputs.options));
  const printer = run.templates.overridesBuiltIn ? renderer : once(() => loadPlainRenderer(run));
  const print: Print = async (module) => (await printer()).module(module);
  const toFiles = (some: Iterable<SourceModule>): GeneratedFile[] =>
    printsPlainly(run)
      ? plainModuleFiles(some, print, model, inputs)
      : Array.from(some, (module) => moduleFile(module, print));
  const { files: ofTarget, importsOfOnce } = await withSupportFiles(modules, toFiles, inputs);
  const ofUser =
    run.templates.newFiles.length > 0 ? templateFiles(model, run.templates, await renderer()) : [];
  return { files: [...ofTarget, ...ofUser].map((file) => formatted(file, run.settings)), importsOfOnce };
}

function countsOf(model: Model, { leftAlone }: TargetOutput): Counts {
  const relationships = { "one-to-one": 0, "one-to-many": 0, "many-to-many": 0 };
  for (const { kind } of model.relationships) relationships[kind]++;
  return { entities: model.entities.length, relationships, leftAlone };
}

/** Takes the tables in scope through the normalizer and the target. */
export async function makeDraft(inputs: DraftInputs): Promise<Draft> {
  const { scope, folder } = inputs;
  const { settings, chosen } = inputs.run;
  const naming = { reserved: chosen.target.reserved, kept: readState(folder.state).names };
  const { model, kept, warnings } = await buildModel(scope, settings, naming);
  settings.onProgress?.({ stage: "target" });
  const selected = new Set(scope.tables);
  const excludedTables = scope.catalog.tables.filter((table) => !selected.has(table)).map(({ name }) => name);
  const output = chosen.target.build(model, { ...inputs.options, excludedTables });
  return {
    ...(await filesOf(model, output.modules, inputs)),
    state: stateJson(scope.catalog, scope.tables, kept),
    warnings: [...warnings, ...output.warnings],
    counts: countsOf(model, output),
    model: async () => model,
  };
}

import { createHash } from "node:crypto";
import { packageVersion } from "../files/package-root.js";
import type { Model } from "../model/model.js";
import type { SourceModule } from "../render/source-module.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { databaseUrlFile } from "../targets/shared/connection.js";
import type { DraftInputs } from "./draft.js";
import { largeSchema } from "./run.js";

export type Print = (module: SourceModule) => Promise<string>;

function placeOf({ fileName, frame, entity }: SourceModule): Pick<GeneratedFile, "path" | "mode" | "entity"> {
  const isOnce = frame === "data-source" || fileName === databaseUrlFile;
  return { path: `${fileName}.ts`, mode: isOnce ? "once" : "merge", entity };
}

/** A file of the target, printed on every run. */
export function moduleFile(module: SourceModule, print: Print): GeneratedFile {
  return { ...placeOf(module), text: () => print(module) };
}

/** Whether code that the user wrote may have got into the model, and so into the modules. */
function hasUserCode({ entities }: Model, { run }: DraftInputs): boolean {
  const hasOverride = entities.some(({ properties }) => properties.some(({ typeOverride }) => typeOverride));
  return hasOverride || run.settings.hooks?.model !== undefined;
}

/**
 * The files of modules whose text depends on nothing else. Each has a hash of its module, by which the plan
 * skips it when it has not changed. Once many have changed, a second core prints the rest.
 */
export function plainModuleFiles(
  modules: Iterable<SourceModule>,
  print: Print,
  model: Model,
  draftInputs: DraftInputs,
): GeneratedFile[] {
  const { folder, secondCore } = draftInputs;
  const version = packageVersion();
  const isOurs = !hasUserCode(model, draftInputs);
  let changed = 0;
  return Array.from(modules, (module) => {
    const { path, mode, entity } = placeOf(module);
    const json = JSON.stringify(module);
    const inputs = createHash("sha1").update(version).update(json).digest("base64url").slice(0, 16);
    const isChanged =
      mode === "once" ? !folder.manifest : folder.manifest?.files.get(path)?.inputs !== inputs;
    if (isChanged && ++changed === 2 * largeSchema) secondCore.start();
    const printed = isChanged && secondCore.isStarted ? secondCore.print(json) : undefined;
    // From the JSON, which takes less memory to hold on to than the module.
    const text = async (): Promise<string> => (await printed?.()) ?? print(JSON.parse(json) as SourceModule);
    return { path, mode, entity, inputs, text, isKnownToParse: isOurs && printed !== undefined };
  });
}

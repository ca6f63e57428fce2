import { createHash } from "node:crypto";
import { packageVersion } from "../files/package-root.js";
import type { SourceModule } from "../render/source-module.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import type { OutputFolder } from "../sync/output-folder.js";
import { once } from "./once.js";
import { largeSchema } from "./run.js";
import type { SecondCore } from "./second-core/second-core.js";

export type Print = (module: SourceModule) => Promise<string>;

/** A file of the target. Its text is made, and ts-morph loaded, only if the plan asks for it. */
export function moduleFile(module: SourceModule, print: Print, inputs?: string): GeneratedFile {
  const mode = module.frame === "data-source" ? "once" : "merge";
  return { path: `${module.fileName}.ts`, mode, entity: module.entity, inputs, text: () => print(module) };
}

function sharedFile(file: GeneratedFile, index: number, secondCore: SecondCore): GeneratedFile {
  const printed = once(() => secondCore.collect(index));
  const { path, mode, entity, inputs } = file;
  return {
    path,
    mode,
    entity,
    inputs,
    text: async () => (await printed())?.text ?? file.text(),
    outline: async () => (await printed())?.outline,
  };
}

/**
 * The files of modules whose text depends on nothing else. Each has a hash of its module, by which the plan
 * skips it when it has not changed, and many changed ones are shared with a second core.
 */
export function plainModuleFiles(
  modules: readonly SourceModule[],
  print: Print,
  folder: OutputFolder,
  secondCore: SecondCore,
): GeneratedFile[] {
  const version = packageVersion();
  const changed: string[] = [];
  const entries = modules.map((module) => {
    const json = JSON.stringify(module);
    const inputs = createHash("sha1").update(version).update(json).digest("base64url").slice(0, 16);
    const file = moduleFile(module, print, inputs);
    const isChanged = file.mode === "merge" && folder.manifest?.files.get(file.path)?.inputs !== inputs;
    return { file, index: isChanged ? changed.push(json) - 1 : undefined };
  });
  if (changed.length < largeSchema) return entries.map(({ file }) => file);
  secondCore.share(changed);
  return entries.map(({ file, index }) => (index === undefined ? file : sharedFile(file, index, secondCore)));
}

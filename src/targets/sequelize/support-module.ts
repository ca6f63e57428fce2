import { Imports, specifierOf } from "../../render/imports.js";
import type { SourceModule } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { supportFile, supportFiles, type SupportName } from "./support-names.js";

/** Imports a function of the support code, and returns its name. */
export function support(name: SupportName, module: ModuleBuilder): string {
  return module.imports.value(name, specifierOf(supportFile));
}

/** `mapping-support.ts`, which re-exports the support files that these modules use, if they use any. */
export function supportModules(modules: readonly SourceModule[]): SourceModule[] {
  const specifier = specifierOf(supportFile);
  const imports = modules.flatMap((module) => module.imports.filter(({ from }) => from === specifier));
  const used = new Set(imports.flatMap(({ names }) => names.map(({ name }) => name)));
  if (used.size === 0) return [];
  // The first release gave such columns a `sqlType`, which an edited mapping may still import.
  if (used.has("timeType") || used.has("inLocalTime")) used.add("sqlType");
  const exports = new Imports(specifier);
  for (const [file, names] of Object.entries<readonly SupportName[]>(supportFiles)) {
    if (!names.some((name) => used.has(name))) continue;
    for (const name of names) exports.value(name, specifierOf(`support/sequelize/${file}`));
  }
  return [
    { fileName: supportFile, frame: "support", imports: [], statements: [{ exports: exports.list() }] },
  ];
}

import { specifierOf } from "../../../render/imports.js";
import type { SourceModule } from "../../../render/source-module.js";
import type { ModelIndex } from "../../shared/model-index.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { associationPieces } from "./association-pieces.js";
import { includePieces } from "./include-pieces.js";
import { modelPieces } from "./model-pieces.js";
import { parserPieces } from "./parser-pieces.js";
import type { Piece } from "./piece.js";
import { typePieces } from "./type-pieces.js";

const allPieces = { ...typePieces, ...parserPieces, ...modelPieces, ...associationPieces, ...includePieces };
const pieces = new Map<string, Piece>(Object.entries(allPieces));

export type SupportName = keyof typeof allPieces;

export const supportFile = "mapping-support";

export const supportExports = [...pieces]
  .filter(([, { source }]) => /^export /m.test(source))
  .map(([name]) => name);

/** Imports a part of the support file, and returns its name. */
export function support(name: SupportName, module: ModuleBuilder): string {
  return module.imports.value(name, specifierOf(supportFile));
}

/** The support file with just what these modules import from it, if they import anything. */
export function supportModules(index: ModelIndex, modules: readonly SourceModule[]): SourceModule[] {
  const specifier = specifierOf(supportFile);
  const imports = modules.flatMap((module) => module.imports.filter(({ from }) => from === specifier));
  const used = new Set(imports.flatMap(({ names }) => names.map(({ name }) => name)));
  if (used.size === 0) return [];
  const module = new ModuleBuilder(index, supportFile);
  // The set grows while it is read.
  for (const name of used) {
    const { needs = [], values = [], types = [] } = pieces.get(name) ?? {};
    for (const needed of needs) used.add(needed);
    for (const value of values) module.imports.value(value, "sequelize");
    for (const type of types) module.imports.type(type, "sequelize");
  }
  const statements = [...pieces]
    .filter(([name]) => used.has(name))
    .map(([, { source }]) => ({ text: source }));
  return [module.finish("support", statements)];
}

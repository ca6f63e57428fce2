import { Imports, specifierOf } from "../../../render/imports.js";
import type { SourceModule } from "../../../render/source-module.js";
import type { EntityMapping } from "../describe/member.js";
import { supportFile } from "../orm-profile.js";
import { customTypes, type CustomType } from "../types/custom-types.js";

export const columnTypesFile = "column-types";

/** `column-types.ts`, if a column needs a type that MikroORM lacks. */
export function columnTypesModules(mappings: readonly EntityMapping[]): SourceModule[] {
  const used = new Set<CustomType>(
    mappings.flatMap(({ members }) => members.flatMap(({ customType }) => customType ?? [])),
  );
  if (used.size === 0) return [];
  if (used.has(customTypes.textArray)) used.add(customTypes.postgresArray);
  const exports = new Imports(specifierOf(columnTypesFile));
  for (const { name, file } of used) exports.value(name, supportFile(file));
  return [
    { fileName: columnTypesFile, frame: "support", imports: [], statements: [{ exports: exports.list() }] },
  ];
}

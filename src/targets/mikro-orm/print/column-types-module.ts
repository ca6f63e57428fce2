import type { SourceModule, Statement } from "../../../render/source-module.js";
import type { ModelIndex } from "../../shared/model-index.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import type { EntityMapping } from "../describe/member.js";
import { corePackage } from "../setting.js";
import { postgresArrayType, type CustomType } from "../types/custom-types.js";

export const columnTypesFile = "column-types";

function classOf({ name, description, base, methods, select }: CustomType, module: ModuleBuilder): Statement {
  if (base !== postgresArrayType.name) module.imports.value(base.replace(/<.*/, ""), corePackage);
  const selecting = select && {
    name: "convertToJSValueSQL",
    parameters: { column: "string" },
    returnType: "string",
    statements: [`return \`${select.replace("%", "${column}")}\`;`],
  };
  const structures = [...methods, ...(selecting ? [selecting] : [])].map((method) => ({
    name: method.name,
    hasOverrideKeyword: true,
    parameters: Object.entries(method.parameters ?? {}).map(([parameter, type]) => ({
      name: parameter,
      type,
    })),
    returnType: method.returnType,
    statements: [...method.statements],
  }));
  return { class: { name, isExported: true, docs: [description], extends: base, methods: structures } };
}

/** `column-types.ts`, if a column needs a type that MikroORM lacks. */
export function columnTypesModules(mappings: readonly EntityMapping[], index: ModelIndex): SourceModule[] {
  const used = new Set<CustomType>();
  for (const type of mappings.flatMap(({ members }) =>
    members.flatMap(({ customType }) => customType ?? []),
  )) {
    if (type.base === postgresArrayType.name) used.add(postgresArrayType);
    used.add(type);
  }
  if (used.size === 0) return [];
  const module = new ModuleBuilder(index, columnTypesFile);
  // In order of name, which also puts the one base class before the type that extends it.
  const types = [...used].sort((one, other) => (one.name < other.name ? -1 : 1));
  return [
    module.finish(
      "support",
      types.map((type) => classOf(type, module)),
    ),
  ];
}

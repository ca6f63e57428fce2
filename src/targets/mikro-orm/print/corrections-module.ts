import { call, code, literal } from "../../../render/literal.js";
import type { SourceModule } from "../../../render/source-module.js";
import type { Export } from "../../shared/index-module.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { exportedConstant } from "../../shared/statements.js";
import type { EntityMapping } from "../describe/member.js";
import { supportFile } from "../orm-profile.js";
import type { Plan } from "../plan/plan.js";
import { correctionsOf } from "./needed-corrections.js";

export const correctionsFile = "orm-corrections";

/** The entry of `entities` that guards a config without `ormOptions`. An older folder's list stays as it is. */
export function guardExports({ orm }: Plan): Export[] {
  return orm.options.correctsOnImport ? [] : [{ name: "ormOptionsGuard", fileName: correctionsFile }];
}

/** `orm-corrections.ts`. */
export function correctionsModule(mappings: readonly EntityMapping[], plan: Plan): SourceModule {
  const module = new ModuleBuilder(plan.index, correctionsFile);
  const corrections = correctionsOf(mappings, plan, module);
  const type = `${module.imports.type("Correction", supportFile("correction"))}[]`;
  return module.finish("support", [
    {
      constant: {
        name: "corrections",
        type,
        initializer: literal(corrections, `export const corrections: ${type} = `.length),
        isExported: true,
        docs: ["What MikroORM's driver must do otherwise for this schema."],
      },
    },
    ...guardExports(plan).map(({ name }) =>
      exportedConstant(
        name,
        call(module.imports.value("configGuard", supportFile("config-guard")), code("corrections")),
        ["Listed in `entities`, so that a config without `ormOptions` throws where it would do harm."],
      ),
    ),
  ]);
}

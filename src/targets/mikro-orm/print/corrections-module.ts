import { specifierOf } from "../../../render/imports.js";
import { call, code, literal, type Code } from "../../../render/literal.js";
import type { SourceModule, Statement } from "../../../render/source-module.js";
import type { Export } from "../../shared/index-module.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { exportedConstant } from "../../shared/statements.js";
import { corePackage, isWanted, supportFile } from "../orm-profile.js";
import type { Plan } from "../plan/plan.js";
import type { NamedRow } from "../safeguards.js";

export const correctionsFile = "orm-corrections";

const guardName = "ormOptionsGuard";

function correctingRows({ safeguards }: Plan): NamedRow[] {
  return safeguards.rows.filter(({ onlyChoosesTypes }) => !onlyChoosesTypes);
}

/** With every safeguard the file is always there, since its guard also stops a harmful migration. */
export function hasCorrections(plan: Plan): boolean {
  return correctingRows(plan).length > 0 || "allBut" in plan.orm.options.safeguards;
}

/** The entry of `entities` that guards a config without `ormOptions`, where there is something to guard. */
export function guardExports(plan: Plan): Export[] {
  return plan.orm.setup.hasGuard && hasCorrections(plan)
    ? [{ name: guardName, fileName: correctionsFile }]
    : [];
}

/** For `index.ts`, where there is nothing to guard: a program may still list the guard among its entities. */
export function idleGuard(plan: Plan, module: ModuleBuilder): Statement[] {
  if (!plan.orm.setup.hasGuard || hasCorrections(plan)) return [];
  const schema = `new ${module.imports.value("EntitySchema", corePackage)}`;
  return [
    exportedConstant(guardName, call(schema, { name: "OrmOptionsGuard", abstract: true }), [
      "Does nothing, since these entities need no safeguard.",
    ]),
  ];
}

function correctionOf(row: NamedRow, plan: Plan, module: ModuleBuilder): Code {
  const { name, files, argument, isGeneral } = row;
  const file = files.find((one) => one.includes(`/${plan.orm.database.engine}-`)) ?? files[0];
  const imported = module.imports.value(name, specifierOf(`support/${file}`));
  const entities = plan.index.model.entities.filter((entity) => plan.safeguards.has(name, entity));
  if (argument) return call(imported, argument(entities, plan));
  if (!isGeneral || isWanted(name, plan.orm)) return code(imported);
  const tables = new Set(entities.map(({ table }) => table.name));
  return call(module.imports.value("onlyFor", supportFile("correction")), [...tables], code(imported));
}

/** `orm-corrections.ts`, if the folder has one. */
export function correctionsModules(plan: Plan): SourceModule[] {
  if (!hasCorrections(plan)) return [];
  const module = new ModuleBuilder(plan.index, correctionsFile);
  const corrections = correctingRows(plan).map((row) => correctionOf(row, plan, module));
  const type = `${module.imports.type("Correction", supportFile("correction"))}[]`;
  const list = {
    name: "corrections",
    type,
    initializer: literal(corrections, `export const corrections: ${type} = `.length),
    isExported: true,
    docs: ["What MikroORM's driver must do otherwise for this schema."],
  };
  const guards = guardExports(plan).map(({ name }) =>
    exportedConstant(
      name,
      call(module.imports.value("configGuard", supportFile("config-guard")), code("corrections")),
      ["Listed in `entities`, so that a config without `ormOptions` throws where it would do harm."],
    ),
  );
  return [module.finish("support", [{ constant: list }, ...guards])];
}

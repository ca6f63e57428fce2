import { call, code, type Options } from "../../../render/literal.js";
import type { Statement } from "../../../render/source-module.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import { exportedConstant } from "../../shared/statements.js";
import { supportFile } from "../orm-profile.js";
import type { Plan } from "../plan/plan.js";
import type { managedTables } from "./managed-tables.js";

export type Managed = ReturnType<typeof managedTables>;

/** The part of `ormOptions` that keeps migrations to the managed tables, and the statements that go before it. */
export function migrationOptions(
  managed: Managed,
  { orm }: Plan,
  module: ModuleBuilder,
): { readonly options: Options; readonly statements: readonly Statement[] } {
  const beyondTables = {
    skipViews: [code("/./")],
    ignoreTriggers: true,
    ignoreRoutines: true,
    ignorePolicies: true,
  };
  const allBut = module.imports.value("allBut", supportFile("managed-tables"));
  return {
    options: {
      schemaGenerator: {
        skipTables: [call(allBut, code("managedTables"))],
        ...(orm.major > 6 && beyondTables),
      },
    },
    statements: [
      exportedConstant("managedTables", managed.names, [
        "The tables that migrations may change. Add the table of each entity that you write yourself.",
      ]),
    ],
  };
}

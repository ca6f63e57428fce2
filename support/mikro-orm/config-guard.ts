import { EntitySchema, Type, type Configuration, type Platform } from "@mikro-orm/core";
import { hasCorrections, refusal, requireInternals, type Correction } from "./correction.js";

/** The schema diff tries each table against `skipTables` before it proposes anything. */
class RefusingPattern extends RegExp {
  override test(): never {
    throw refusal("This config would let a migration drop or rebuild what the entities do not describe.");
  }
}

function guard(config: Configuration, corrections: readonly Correction[]): void {
  const options = config.get("schemaGenerator");
  if (!options.skipTables?.length) {
    config.set("schemaGenerator", { ...options, skipTables: [new RefusingPattern("")] });
  }
  if (hasCorrections(config)) return;
  requireInternals(config.getDriver(), corrections);
  config.get("discovery").checkNonPersistentCompositeProps = false;
  for (const correction of corrections) correction.guard?.(config);
}

/**
 * An entity with no table and no rows. Discovery shows it the config of the MikroORM instance that has it, and if
 * that lacks `ormOptions`, the instance throws where it would misread a row or drop a table.
 */
export function configGuard(corrections: readonly Correction[]): EntitySchema {
  const seen = new WeakSet<Configuration>();

  class GuardType extends Type<string> {
    override convertToJSValueSQL(column: string, platform: Platform): string {
      const config = platform.getConfig();
      if (!seen.has(config)) guard(config, corrections);
      seen.add(config);
      return column;
    }
  }

  return new EntitySchema<{ unused: string }>({
    name: "OrmOptionsGuard",
    expression: () => [],
    properties: { unused: { type: GuardType } },
  });
}

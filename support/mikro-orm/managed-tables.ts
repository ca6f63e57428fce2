import type { Options, Platform } from "@mikro-orm/core";

/** For `skipTables`: matches every table but these, with or without its schema. */
export function allBut(tables: readonly string[]): RegExp {
  const names = tables.map((name) => name.replace(/\W/g, "\\$&"));
  return new RegExp(`^(?!(.*\\.)?(${names.join("|")})$)`);
}

/** A config's own `migrations` or `schemaGenerator` replaces ours as a whole. This puts back what prevents drops. */
export function keepMigrationOptions(
  platform: Platform,
  { migrations, schemaGenerator }: Pick<Partial<Options>, "migrations" | "schemaGenerator">,
): void {
  const config = platform.getConfig();
  Object.assign(config.get("migrations"), migrations);
  const own = config.get("schemaGenerator");
  if (!own.skipTables?.length) Object.assign(own, schemaGenerator);
}

import type { Engine } from "../../catalog/catalog.js";
import type { Entity } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";

/** The number of characters beyond which TypeORM hashes an alias. */
export const usualAliasLimits: Readonly<Record<Engine, number>> = {
  postgres: 63,
  mysql: 63,
  mssql: 128,
  sqlite: Infinity,
};

/** The most that a character takes in UTF-8, in the names that TypeORM builds the aliases of a class from. */
export function bytesPerCharacter({ name, properties, navigations }: Entity): number {
  const names = [
    name,
    ...properties.map((one) => one.name + one.column.name),
    ...navigations.map((one) => one.name),
  ].join();
  if (!/[^\0-\x7f]/.test(names)) return 1;
  return /[^\0-\u07ff]/.test(names) ? 3 : 2;
}

/** The limit under the corrections. PostgreSQL's own is in bytes. */
export function aliasLimit({ database: { engine }, entities }: Model): number {
  const bytes =
    engine === "postgres" ? entities.reduce((most, one) => Math.max(most, bytesPerCharacter(one)), 1) : 1;
  return Math.floor(usualAliasLimits[engine] / bytes);
}

/** At least the length of the longest alias by which the `query` strategy loads either side of the relation. */
export function longestQueryAlias(navigation: Navigation, entity: Entity, target: Entity): number {
  const aliasesOf = (holder: Entity, through = ""): number[] =>
    holder.properties
      .filter((one) => one.primary || one.joined)
      .map(({ name }) => `${holder.name}_${through}_${name}`.length);
  return Math.max(...aliasesOf(target, navigation.name), ...aliasesOf(entity, navigation.inverse));
}

// Names that TypeORM cannot make a parameter or an alias of.
import type { Entity } from "../../../model/entity.js";
import { bytesPerCharacter, usualAliasLimits } from "../aliases.js";
import type { MappingContext } from "../context.js";
import { endsOf } from "./ends.js";
import type { Finder } from "./hazard.js";

/** Whether PostgreSQL would cut an alias of a query with one join, which TypeORM takes for short enough. */
function hasCutAlias(entity: Entity, { index }: MappingContext): boolean {
  const joins = entity.navigations.flatMap((one) => {
    const inverse = index.inverseOf(one);
    return inverse ? [`${one.target}__${one.target}_${inverse.name}`] : [];
  });
  const owned = entity.navigations.map(
    ({ name, target }) => [`${entity.name}__${entity.name}_${name}`, target] as const,
  );
  const aliases = [
    ...[`ids_${entity.name}`, ...joins].flatMap((table) =>
      entity.properties.map(({ column }) => `${table}_${column.name}`),
    ),
    ...owned.flatMap(([table, target]) =>
      index.entity(target).properties.map(({ column }) => `${table}_${column.name}`),
    ),
  ];
  return aliases.some(
    (alias) => Buffer.byteLength(alias) > Math.max(usualAliasLimits.postgres, alias.length),
  );
}

export const longAliases: Finder = function* ({ entity }, context) {
  if (bytesPerCharacter(entity) === 1) return;
  yield hasCutAlias(entity, context)
    ? { because: "it has long names", guard: ["needsGeneratedSource", `${entity.name} has long names`] }
    : {};
};

/** TypeORM makes the name of a parameter or a property out of that of a column. */
function isOddName(name: string): boolean {
  return !/^\w+$/.test(name);
}

export const oddNames: Finder = function* ({ entity }, context) {
  const key = entity.properties.filter(({ primary }) => primary);
  if (key.length > 1 && key.some(({ column }) => isOddName(column.name))) {
    const fault = "has a key whose name TypeORM cannot use";
    yield { because: `it ${fault}`, guard: ["needsGeneratedSource", `${entity.name} ${fault}`] };
  } else if (key.some(({ name }) => isOddName(name)) || isOddName(entity.name)) yield {};
  for (const navigation of entity.navigations.filter(({ owner }) => owner)) {
    const ends = endsOf(navigation, entity, context);
    if (!ends.some(([own]) => isOddName(own.property.column.name))) continue;
    const fault = `${navigation.name} has a column whose name TypeORM cannot use`;
    yield {
      because: `its relation ${fault}`,
      column: ends[0]?.[navigation.kind === "many-to-many" ? 1 : 0].property.column.name,
      guard: ["needsGeneratedSource", `${entity.name}.${fault}`],
    };
  }
};

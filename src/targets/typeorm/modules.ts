// The modules that every folder has, however its safeguards are installed.
import type { Entity } from "../../model/entity.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import { enumsModules } from "../shared/enums-module.js";
import { indexModule, type Export } from "../shared/index-module.js";
import { mappingNames } from "../shared/mapping-names.js";
import type { TargetOptions } from "../target.js";
import type { MappingContext } from "./context.js";
import { decoratedModules } from "./decorator-style.js";
import type { TableMapping } from "./describe-table.js";
import { plainBaseClassModule, plainClassModule, schemaModule } from "./schema-style.js";

/** What a data source lists for an entity: its schema, or its decorated class. */
export type MappingOf = (entity: Entity) => Export;

export function mappingNamer(
  { index }: MappingContext,
  { style, suffixesMappings }: TargetOptions,
): MappingOf {
  const schemaOf = style === "schema" && mappingNames(index.model, suffixesMappings);
  return (entity) => (schemaOf ? schemaOf(entity.name) : entity);
}

export function* entityModules(
  tables: readonly TableMapping[],
  mappingOf: MappingOf,
  context: MappingContext,
): Generator<SourceModule> {
  const mappings = tables.flatMap(({ classes }) => classes);
  if (context.orm.style === "decorators") return yield* decoratedModules(mappings, context);
  for (const baseClass of context.index.model.baseClasses) yield plainBaseClassModule(baseClass, context);
  for (const mapping of mappings) {
    yield plainClassModule(mapping, context);
    yield schemaModule(mapping, mappingOf(mapping.entity), context);
  }
}

/** Passes the modules on, and returns the names that they import from some files. */
export function* usedExports(
  modules: Iterable<SourceModule>,
  isFrom: (specifier: string) => boolean,
): Generator<SourceModule, Set<string>> {
  const used = new Set<string>();
  for (const module of modules) {
    for (const { from, names } of module.imports)
      if (isFrom(from)) for (const { name } of names) used.add(name);
    yield module;
  }
  return used;
}

/** `index.ts`, with `more` at its end, and the enums. */
export function* otherModules(
  tables: readonly TableMapping[],
  mappingOf: MappingOf,
  { index, orm }: MappingContext,
  more: readonly Statement[] = [],
): Generator<SourceModule> {
  // Each base comes before its subclasses, because TypeORM finds a table's schema by taking the first.
  const entities =
    orm.style === "schema"
      ? tables.flatMap(({ classes }) => classes.map(({ entity }) => entity))
      : index.model.entities;
  yield indexModule(index, entities.map(mappingOf), { more: () => [...more] });
  yield* enumsModules(index);
}

import type { BaseClass } from "../../model/entity.js";
import { literal } from "../../render/literal.js";
import type { PropertyStructure, SourceModule } from "../../render/source-module.js";
import {
  baseClassModule,
  entityClass,
  inheritedMappings,
  redeclared,
  navigationProperty,
  scalarProperty,
} from "../shared/entity-class.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { classDecorators, columnDecorator, relationDecorators, typeormDecorator } from "./decorators.js";
import type { ColumnMapping, EntityMapping, RelationMapping } from "./mapping.js";
import { constantProperty } from "./members.js";
import type { MappingContext } from "./context.js";

/** A column of a base class, and whether all of its tables map it alike. */
type Inherited = ReturnType<typeof inheritedMappings<ColumnMapping>>;

function fingerprint({ options, generation, property, transformers = [] }: ColumnMapping): string {
  const { primary, column, role } = property;
  return literal([
    options,
    generation ?? null,
    primary,
    column.identity ?? null,
    JSON.stringify([transformers, role, property.options]),
  ]);
}

const verdicts = new WeakMap<readonly ColumnMapping[], boolean>();

/** A base class maps a column if all its tables have it alike. Each of them asks, so the answer is kept. */
function isOnBase(columns: readonly ColumnMapping[]): boolean {
  const isAlike = verdicts.get(columns) ?? new Set(columns.map(fingerprint)).size === 1;
  verdicts.set(columns, isAlike);
  return isAlike;
}

function columnProperty(column: ColumnMapping, module: ModuleBuilder, readOnly: boolean): PropertyStructure {
  const property = scalarProperty(column.property, column.type.valueType, module, readOnly);
  property.decorators = [columnDecorator(column, module)];
  return property;
}

function relationProperty(
  relation: RelationMapping,
  module: ModuleBuilder,
  context: MappingContext,
): PropertyStructure {
  // Without the wrapper, decorator metadata would read the other class while an import cycle is still open.
  const wrap = (target: string): string => `${module.imports.type("Relation", "typeorm")}<${target}>`;
  return {
    ...navigationProperty(relation.navigation, module, wrap),
    scope: relation.hidden ? ("protected" as PropertyStructure["scope"]) : undefined,
    decorators: relationDecorators(relation, module, context),
  };
}

function entityModule(mapping: EntityMapping, inherited: Inherited, context: MappingContext): SourceModule {
  const { entity, columns, constants, relations } = mapping;
  const module = new ModuleBuilder(context.index, entity.fileName);
  const properties = [
    ...columns
      .filter(({ property }) => !(property.inherited && isOnBase(inherited(entity.baseClass, property))))
      .map((column) => redeclared(columnProperty(column, module, entity.readOnly), column.property)),
    ...constants.map((constant) => ({
      ...constantProperty(constant),
      decorators: [typeormDecorator(module, "VirtualColumn", constant.options)],
    })),
    ...relations.map((relation) => relationProperty(relation, module, context)),
  ];
  const structure = {
    ...entityClass(entity, module, properties),
    decorators: classDecorators(mapping, module),
  };
  return module.finish("entity", [{ class: structure }], entity.name);
}

/** The base maps what its tables have alike. It only declares the rest, which each entity maps itself. */
function decoratedBaseModule(
  baseClass: BaseClass,
  inherited: Inherited,
  context: MappingContext,
): SourceModule {
  return baseClassModule(context.index, baseClass, (property, module) => {
    const columns = inherited(baseClass.name, property);
    const [column] = columns;
    if (!column) throw new Error(`No entity inherits ${baseClass.name}.${property.name}.`);
    return isOnBase(columns)
      ? columnProperty(column, module, false)
      : scalarProperty(property, column.type.valueType, module);
  });
}

export function* decoratedModules(
  mappings: readonly EntityMapping[],
  context: MappingContext,
): Generator<SourceModule> {
  const inherited = inheritedMappings(mappings.map(({ entity, columns }) => [entity, columns] as const));
  for (const base of context.index.model.baseClasses) yield decoratedBaseModule(base, inherited, context);
  for (const mapping of mappings) yield entityModule(mapping, inherited, context);
}

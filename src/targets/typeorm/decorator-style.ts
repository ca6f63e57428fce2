import type { BaseClass } from "../../model/entity.js";
import { literal } from "../../render/literal.js";
import type { PropertyStructure, SourceModule } from "../../render/source-module.js";
import { baseClassModule, entityClass, navigationProperty, scalarProperty } from "../shared/entity-class.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { classDecorators, columnDecorator, relationDecorators, typeormDecorator } from "./decorators.js";
import type { ColumnMapping, EntityMapping, RelationMapping } from "./mapping.js";
import { constantProperty } from "./members.js";
import type { Survey } from "./survey.js";

/** A column of a base class, and whether all of its tables map it alike. */
interface BaseColumn {
  readonly column: ColumnMapping;
  readonly isAlike: boolean;
}

function fingerprint({ options, generation, property, transformers = [] }: ColumnMapping): string {
  const { primary, column } = property;
  return literal([
    options,
    generation ?? null,
    primary,
    column.identity ?? null,
    JSON.stringify(transformers),
  ]);
}

/** By base class and then by property. */
function baseColumns(mappings: readonly EntityMapping[]): Map<string | undefined, Map<string, BaseColumn>> {
  const bases = new Map<string | undefined, Map<string, BaseColumn>>();
  for (const { entity, columns } of mappings) {
    if (entity.baseClass === undefined) continue;
    const known = bases.get(entity.baseClass) ?? new Map<string, BaseColumn>();
    bases.set(entity.baseClass, known);
    for (const column of columns.filter(({ property }) => property.inherited)) {
      const first = known.get(column.property.name) ?? { column, isAlike: true };
      const isAlike = first.isAlike && fingerprint(first.column) === fingerprint(column);
      known.set(column.property.name, { column: first.column, isAlike });
    }
  }
  return bases;
}

function columnProperty(
  column: ColumnMapping,
  module: ModuleBuilder,
  { setting }: Survey,
  readOnly: boolean,
): PropertyStructure {
  const property = scalarProperty(column.property, column.type.valueType, module, readOnly);
  property.decorators = [columnDecorator(column, module, setting)];
  return property;
}

function relationProperty(
  relation: RelationMapping,
  module: ModuleBuilder,
  survey: Survey,
): PropertyStructure {
  // Without the wrapper, decorator metadata would read the other class while an import cycle is still open.
  const wrap = (target: string): string => `${module.imports.type("Relation", "typeorm")}<${target}>`;
  return {
    ...navigationProperty(relation.navigation, module, wrap),
    scope: relation.hidden ? ("protected" as PropertyStructure["scope"]) : undefined,
    decorators: relationDecorators(relation, module, survey),
  };
}

function entityModule(
  mapping: EntityMapping,
  inherited: ReadonlyMap<string, BaseColumn> | undefined,
  survey: Survey,
): SourceModule {
  const { entity, columns, constants, relations } = mapping;
  const module = new ModuleBuilder(survey.index, entity.fileName);
  const properties = [
    ...columns
      .filter(({ property }) => !(property.inherited && inherited?.get(property.name)?.isAlike))
      .map((column) => {
        const own = columnProperty(column, module, survey, entity.readOnly);
        return column.property.inherited
          ? { ...own, hasDeclareKeyword: true, hasExclamationToken: false }
          : own;
      }),
    ...constants.map((constant) => ({
      ...constantProperty(constant),
      decorators: [typeormDecorator(module, "VirtualColumn", constant.options)],
    })),
    ...relations.map((relation) => relationProperty(relation, module, survey)),
  ];
  const structure = {
    ...entityClass(entity, module, properties),
    decorators: classDecorators(mapping, module, survey.setting),
  };
  return module.finish("entity", [{ class: structure }], entity.name);
}

/** The base maps what its tables have alike. It only declares the rest, which each entity maps itself. */
function decoratedBaseModule(
  baseClass: BaseClass,
  columns: ReadonlyMap<string, BaseColumn> | undefined,
  survey: Survey,
): SourceModule {
  return baseClassModule(survey.index, baseClass, (property, module) => {
    const shared = columns?.get(property.name);
    if (!shared) throw new Error(`No entity inherits ${baseClass.name}.${property.name}.`);
    const { column, isAlike } = shared;
    return isAlike
      ? columnProperty(column, module, survey, false)
      : scalarProperty(property, column.type.valueType, module);
  });
}

export function* decoratedModules(
  mappings: readonly EntityMapping[],
  survey: Survey,
): Generator<SourceModule> {
  const bases = baseColumns(mappings);
  for (const base of survey.index.model.baseClasses)
    yield decoratedBaseModule(base, bases.get(base.name), survey);
  for (const mapping of mappings) yield entityModule(mapping, bases.get(mapping.entity.baseClass), survey);
}

import type { BaseClass } from "../../model/entity.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, literal, unlessEmpty, type Options, type Value } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import { baseClassModule, entityClass, navigationProperty, scalarProperty } from "../shared/entity-class.js";
import type { Export } from "../shared/index-module.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";
import { dialects } from "./dialects/dialects.js";
import type { ColumnMapping, Constraints, EntityMapping, RelationMapping } from "./mapping.js";
import {
  columnOptions,
  constantProperty,
  installedOptions,
  correctionsFile,
  supportValue,
} from "./members.js";
import type { MappingContext } from "./context.js";
import { modeOf } from "./roles.js";

/** `true` is for a column that is never written, and `identity` for one that may be. */
function generatedOption({ generation, property }: ColumnMapping): Value | undefined {
  return generation === "increment" || property.column.identity === "always"
    ? generation && true
    : generation;
}

/**
 * TypeORM's own `EntitySchema` has no `identity` and no comment, and drops a link table's `synchronize` and a
 * discriminator value of 0.
 */
export function needsCorrectedSchema(mapping: EntityMapping): boolean {
  const { comment, columns, relations, discriminatorValue } = mapping;
  const hasOddValue = typeof discriminatorValue === "number" || discriminatorValue === "";
  return (
    hasOddValue ||
    columns.some((column) => generatedOption(column) === "identity") ||
    comment !== undefined ||
    relations.some(({ joinTable }) => joinTable)
  );
}

/** TypeORM's own `EntitySchema` passes on some values that its types do not list. */
function unlisted(value: Value, { installed }: EntityMapping): Value {
  return installed ? value : code(`${literal(value)} as never`);
}

function columnEntry(column: ColumnMapping, mapping: EntityMapping, module: ModuleBuilder): Options {
  const mode = modeOf(column.property);
  const options = { ...columnOptions(column, module), ...(mode && { [mode]: true }) } as Options;
  const primary = column.property.primary || undefined;
  const strategy = generatedOption(column);
  const generated = strategy === "identity" ? unlisted(strategy, mapping) : strategy;
  return primary || generated
    ? { type: options.type, name: options.name, primary, generated, ...options }
    : options;
}

function classReference(name: string, module: ModuleBuilder): Value {
  return code(`() => ${module.classValue(name)}`);
}

function relationEntry(
  relation: RelationMapping,
  { installed }: EntityMapping,
  module: ModuleBuilder,
): Options {
  const { navigation, options, joinColumns, joinTable } = relation;
  const inverseSide =
    joinTable && !installed
      ? call(supportValue({ file: "link-table", name: "keepingLinkTable" }, module).text, navigation.inverse)
      : navigation.inverse;
  return {
    type: navigation.kind,
    target: classReference(navigation.target, module),
    inverseSide,
    ...options,
    joinColumn: joinColumns?.length === 1 ? joinColumns[0] : joinColumns,
    joinTable,
    ...navigation.options,
  };
}

function constraintEntries(constraints: Constraints, module: ModuleBuilder): Options {
  const { indices, uniques, checks, exclusions, foreignKeys } = constraints;
  return {
    indices: unlessEmpty(indices.map(({ name, columns, options }) => ({ name, columns, ...options }))),
    uniques: unlessEmpty(uniques.map(({ name, columns, options }) => ({ name, columns, ...options }))),
    checks: unlessEmpty(checks.map((check) => ({ ...check }))),
    exclusions: unlessEmpty(exclusions.map((exclusion) => ({ ...exclusion }))),
    foreignKeys: unlessEmpty(
      foreignKeys.map(({ target, columns, targetColumns, options: { name, ...actions } }) => ({
        name,
        target: classReference(target, module),
        columnNames: columns,
        referencedColumnNames: targetColumns,
        ...actions,
      })),
    ),
  };
}

function schemaOptions(mapping: EntityMapping, module: ModuleBuilder): Options {
  const { entity, kind, columns, constants, relations, discriminatorValue } = mapping;
  const { unmanagedColumns, ...corrections } = installedOptions(mapping, module);
  const columnEntries = [
    ...columns.map((column) => [column.property.name, columnEntry(column, mapping, module)] as const),
    ...constants.map(({ name, options }) => [name, { ...options, virtualProperty: true }] as const),
  ];
  const relationEntries = relations.map(
    (one) => [one.navigation.name, relationEntry(one, mapping, module)] as const,
  );
  return {
    name: entity.name,
    target: code(module.classValue(entity.name)),
    type: { table: undefined, view: "view", subclass: "entity-child" }[kind],
    tableName: kind === "subclass" ? undefined : entity.table.name,
    ...mapping.location,
    comment: mapping.installed ? mapping.comment : undefined,
    inheritance: mapping.inheritance,
    discriminatorValue:
      typeof discriminatorValue === "number" ? unlisted(discriminatorValue, mapping) : discriminatorValue,
    columns: Object.fromEntries(columnEntries),
    unmanagedColumns,
    relations: relations.length === 0 ? undefined : Object.fromEntries(relationEntries),
    ...constraintEntries(mapping.constraints, module),
    ...corrections,
  };
}

/** `customer.schema.ts`. */
export function schemaModule(
  mapping: EntityMapping,
  { name, fileName }: Export,
  context: MappingContext,
): SourceModule {
  const module = new ModuleBuilder(context.index, fileName);
  module.imports.value("EntitySchema", mapping.installed ? specifierOf(correctionsFile) : "typeorm");
  const hidden = mapping.relations
    .filter((relation) => relation.hidden)
    .map(({ navigation }) => ` & { ${navigation.name}?: unknown }`);
  const schema = call(
    `new EntitySchema<${mapping.entity.name}${hidden.join("")}>`,
    schemaOptions(mapping, module),
  );
  return module.finish("mapping", [exportedConstant(name, schema)], mapping.entity.name);
}

/** `customer.ts`, which knows nothing of TypeORM. */
export function plainClassModule(mapping: EntityMapping, { index }: MappingContext): SourceModule {
  const { entity, columns, constants, relations } = mapping;
  const module = new ModuleBuilder(index, entity.fileName);
  const properties = [
    ...columns
      .filter(({ property }) => !property.inherited)
      .map(({ property, type }) => scalarProperty(property, type.valueType, module, entity.readOnly)),
    ...constants.map(constantProperty),
    ...relations
      .filter(({ hidden }) => !hidden)
      .map(({ navigation }) => navigationProperty(navigation, module)),
  ];
  return module.finish("entity", [{ class: entityClass(entity, module, properties) }], entity.name);
}

export function plainBaseClassModule(baseClass: BaseClass, { index, orm }: MappingContext): SourceModule {
  const { typeOf } = dialects[orm.database.engine];
  return baseClassModule(index, baseClass, (property, module) =>
    scalarProperty(property, typeOf(property, orm).valueType, module),
  );
}

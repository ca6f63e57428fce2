import type { Entity, TablePerHierarchy } from "../../model/entity.js";
import type { LinkNavigation } from "../../model/navigation.js";
import { call, code, literal, unlessEmpty, type Code } from "../../render/literal.js";
import type { SourceModule, Statement } from "../../render/source-module.js";
import type { ModelIndex } from "../shared/model-index.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { associationCalls } from "./association-calls.js";
import { attributeOptions, fieldOption, typeOption } from "./attribute-options.js";
import { constantFor } from "./default-value.js";
import { insertCalls } from "./insert-calls.js";
import { mergesWhenSeparate } from "./needs/includes.js";
import { roleCalls, roleOptions } from "./roles.js";
import { exportedFunction, initCallText } from "./statements.js";
import { support } from "./support-module.js";
import type { Mapping, MappingContext } from "./context.js";
import { indexOptions, tableOptions } from "./table-options.js";

/** The calls that follow `init`. */
function supportCalls(entity: Entity, context: MappingContext, module: ModuleBuilder): Code[] {
  const { safeguards } = context;
  const needs = [
    ["makeReadOnly", entity.readOnly],
    ["quoteColumns", safeguards.has("quoteColumns", entity)],
    ["findByStoredKey", safeguards.has("findByStoredKey", entity)],
    [
      "keepSeparateRows",
      mergesWhenSeparate(entity, context) && !safeguards.has("keepJoinedRowsApart", entity),
    ],
  ] as const;
  const model = code(module.classValue(entity.name));
  const calls = needs.filter(([, isNeeded]) => isNeeded).map(([name]) => call(support(name, module), model));
  // `sync` would alter a platform's table, and with `force` drop it.
  const inert = { sync: code(`async () => ${entity.name}`), drop: code("async () => undefined") };
  const external = entity.external ? [call("Object.assign", model, inert)] : [];
  return [...calls, ...external, ...insertCalls(entity, context, module), ...roleCalls(entity, module)];
}

/** A model's name is its alias in a query. Where case does not count, that of `Category.category` would clash. */
function modelName(entity: Entity, index: ModelIndex): string | undefined {
  if (index.model.database.engine === "postgres") return undefined;
  const navigations = [...(index.tableParent(entity)?.navigations ?? []), ...entity.navigations];
  const clashes = navigations.some(({ name }) => name.toLowerCase() === entity.name.toLowerCase());
  return clashes ? `${entity.name}_` : undefined;
}

function linkDefinition(
  navigation: LinkNavigation,
  { links, index, timeZone }: MappingContext,
  module: ModuleBuilder,
): Code {
  const link = links.get(navigation.relationship);
  const attributes = navigation.linkTable.columns.flatMap((column) => {
    const name = link?.attributes.get(column.name);
    if (name === undefined) return [];
    const field = fieldOption(column, name, index.model.database.engine);
    const type = typeOption({ column, joined: true }, { zone: timeZone, keepsText: false }, module);
    return [[name, { type, field, primaryKey: true }] as const];
  });
  const options = tableOptions(navigation.linkTable, index.model.database);
  return call("sequelize.define", link?.name, Object.fromEntries(attributes), options);
}

function subclassCall(
  entity: Entity,
  base: Entity,
  hierarchy: TablePerHierarchy,
  module: ModuleBuilder,
): Code {
  const { index } = module;
  const property = base.properties.find(({ name }) => name === hierarchy.discriminator);
  const others = index.tableFamily(base).filter((other) => other !== base && other !== entity);
  return call(
    support("mapSubclass", module),
    code(module.classValue(entity.name)),
    code(module.classValue(base.name)),
    {
      where: { [hierarchy.discriminator]: constantFor(property, hierarchy.value ?? "", index) },
      modelName: modelName(entity, index),
      omit: unlessEmpty(others.flatMap(({ properties }) => properties.map(({ name }) => name))),
    },
  );
}

/** The base class of a hierarchy maps the whole table, since it reads the rows of every class. */
function subclassAttributes(entity: Entity, context: MappingContext, module: ModuleBuilder): Statement[] {
  const properties = module.index
    .tableFamily(entity)
    .flatMap((one) => (one === entity ? [] : one.properties));
  if (properties.length === 0) return [];
  const lead = "const subclassAttributes = ".length;
  const initializer = literal(attributeOptions(entity, properties, context, module), lead);
  return [{ constant: { name: "subclassAttributes", initializer, isExported: false } }];
}

function tableCall(
  entity: Entity,
  spreads: readonly string[],
  context: MappingContext,
  module: ModuleBuilder,
): string {
  const { database } = module.index.model;
  const attributes = attributeOptions(entity, entity.properties, context, module);
  const options = {
    modelName: modelName(entity, module.index),
    ...tableOptions(entity.table, database),
    ...roleOptions(entity, module.index),
    ...(!entity.readOnly && indexOptions(entity.table, database)),
  };
  return initCallText(`${module.classValue(entity.name)}.init`, attributes, spreads, options);
}

/** `customer.schema.ts`: one function that maps the columns, and one for the associations. */
export function mappingModule(mapping: Mapping, context: MappingContext): SourceModule {
  const { entity, fileName, init, associate, associations } = mapping;
  const { index } = context;
  const module = new ModuleBuilder(index, fileName);
  const base = index.tableParent(entity);
  const constants = subclassAttributes(entity, context, module);
  const spreads = [
    ...(constants.length > 0 ? ["subclassAttributes"] : []),
    ...(!base && entity.key.length === 0 ? [support("temporaryKey", module)] : []),
  ];
  const links = entity.navigations.flatMap((one) =>
    one.kind === "many-to-many" && one.owner && !one.linkEntity ? [linkDefinition(one, context, module)] : [],
  );
  const initCalls = [
    base && entity.inheritance?.strategy === "table-per-hierarchy"
      ? subclassCall(entity, base, entity.inheritance, module)
      : code(tableCall(entity, spreads, context, module)),
    ...supportCalls(entity, context, module),
    ...links,
  ];
  const inherited = base?.navigations.length
    ? [code(`Object.assign(${entity.name}.associations, ${module.classValue(base.name)}.associations)`)]
    : [];
  const associateCalls = [
    ...inherited,
    ...associations.flatMap((one) => associationCalls(one, context, module)),
  ];
  const statements = [
    ...constants,
    exportedFunction(init, initCalls, takesSequelize(entity, index) ? module : undefined),
    ...(associate ? [exportedFunction(associate, associateCalls)] : []),
  ];
  return module.finish("mapping", statements, entity.name);
}

/** A subclass takes the connection of its base class, unless it has a link table to define. */
export function takesSequelize(entity: Entity, index: ModelIndex): boolean {
  const definesLink = entity.navigations.some(
    (one) => one.kind === "many-to-many" && one.owner && !one.linkEntity,
  );
  return definesLink || !index.tableParent(entity);
}

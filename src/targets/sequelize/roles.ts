// The config's roles and hidden columns, as Sequelize's own features.
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import { call, code, type Code, type Options } from "../../render/literal.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { support } from "./support-module.js";

export function isComputed({ column, role }: Property): boolean {
  return column.generated !== undefined || role === "computed";
}

export function isFilledBySequelize({ role }: Property): boolean {
  return role === "created" || role === "updated" || role === "version";
}

/** The base class of a hierarchy maps the whole table, and gives its subclasses these options. */
export function withoutSubclassRoles(given: Model): { model: Model; warnings: Warning[] } {
  const warnings: Warning[] = [];
  function withoutRole({ tableId }: Entity, property: Property): Property {
    const { role, ...plain } = property;
    if (role === undefined || role === "computed") return property;
    const message = `Sequelize has the role ${role} only for a whole table, so this column of a subclass goes without it.`;
    warnings.push(warning("setting-not-supported", `${tableId}.${property.column.name}`, message));
    return plain;
  }
  const entities = given.entities.map((entity) =>
    entity.inheritance?.strategy === "table-per-hierarchy" && entity.inheritance.parent !== undefined
      ? { ...entity, properties: entity.properties.map((one) => withoutRole(entity, one)) }
      : entity,
  );
  return { model: { ...given, entities }, warnings };
}

function namesOf(entities: readonly Entity[], test: (property: Property) => unknown): string[] {
  return entities.flatMap(({ properties }) => properties.filter(test).map(({ name }) => name));
}

/** The options of `init`. */
export function roleOptions(entity: Entity, index: ModelIndex): Options {
  const named = (role: Property["role"]): string | undefined =>
    namesOf([entity], (one) => one.role === role)[0];
  const [createdAt, updatedAt, deletedAt] = [named("created"), named("updated"), named("deleted")];
  const hidden = namesOf(index.tableFamily(entity), (one) => one.hidden);
  return {
    ...((createdAt ?? updatedAt ?? deletedAt) && {
      timestamps: true,
      createdAt: createdAt === "createdAt" ? undefined : (createdAt ?? false),
      updatedAt: updatedAt === "updatedAt" ? undefined : (updatedAt ?? false),
      paranoid: deletedAt === undefined ? undefined : true,
      deletedAt: deletedAt === "deletedAt" ? undefined : deletedAt,
    }),
    version: named("version"),
    defaultScope: hidden.length > 0 ? { attributes: { exclude: hidden } } : undefined,
  };
}

/** The calls that follow `init`. A subclass inherits the hiding, but no hook. */
export function roleCalls(entity: Entity, module: ModuleBuilder): Code[] {
  const { index } = module;
  const base = index.tableParent(entity);
  const hidden = base ? [] : namesOf(index.tableFamily(entity), (one) => one.hidden);
  const computed = namesOf(base ? [base, entity] : [entity], (one) => one.role === "computed" && !one.hidden);
  const model = code(module.classValue(entity.name));
  return [
    ...(hidden.length > 0 ? [call(support("hideAttributes", module), model, hidden)] : []),
    ...(computed.length > 0 ? [call(support("readComputed", module), model, computed)] : []),
  ];
}

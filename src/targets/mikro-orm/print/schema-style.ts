import { call, code, unlessEmpty, type Options } from "../../../render/literal.js";
import type { SourceModule } from "../../../render/source-module.js";
import { baseClassModule } from "../../shared/entity-class.js";
import { indexModule, type Export } from "../../shared/index-module.js";
import { mappingNames } from "../../shared/mapping-names.js";
import type { ModelIndex } from "../../shared/model-index.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { exportedConstant } from "../../shared/statements.js";
import type { EntityMapping, Member } from "../describe/member.js";
import type { Plan } from "../plan/plan.js";
import { corePackage } from "../orm-profile.js";
import { classStructure, inheritedDeclaration, inheritedMembers, targetOf } from "./class-structure.js";
import { guardExports, idleGuard } from "./corrections-module.js";

function entryOf(member: Member, module: ModuleBuilder): Options {
  const { kind, keyPosition } = member;
  const primary = keyPosition === undefined ? undefined : true;
  const { type, ...options } = member.options(module);
  if (member.targets) return { kind, entity: targetOf(member, module), primary, ...options };
  return { enum: kind === "enum" || undefined, type, primary, ...options };
}

/** `customer.schema.ts`. */
function schemaModule(
  mapping: EntityMapping,
  mappingOf: (name: string) => Export,
  { index, orm }: Plan,
): SourceModule {
  const { entity, parent, members, constraints, hook, filter } = mapping;
  const { name, fileName } = mappingOf(entity.name);
  const module = new ModuleBuilder(index, fileName);
  const options = {
    class: code(module.classValue(entity.name)),
    // MikroORM 6 finds the subclasses of a class only by its name.
    extends: parent && (orm.major === 6 ? parent : code(module.classValue(parent))),
    ...mapping.options,
    properties: Object.fromEntries(members.map((member) => [member.name, entryOf(member, module)])),
    indexes: unlessEmpty(constraints.indexes),
    uniques: unlessEmpty(constraints.uniques),
    checks: unlessEmpty(constraints.checks),
    filters: filter && { [String(filter["name"])]: filter },
    hooks: hook && { beforeCreate: [hook.name] },
  };
  // MikroORM's types ask for an entry for each getter too.
  const getters = entity.accessors.map((accessor) => `"${accessor.name}"`).join(" | ");
  const types = [
    getters ? `Omit<${entity.name}, ${getters}>` : entity.name,
    ...(parent ? [module.classType(parent)] : []),
  ];
  const schema = call(
    `new ${module.imports.value("EntitySchema", corePackage)}<${types.join(", ")}>`,
    options,
  );
  return module.finish("mapping", [exportedConstant(name, schema)], entity.name);
}

/** `customer.ts`. */
function classModule(mapping: EntityMapping, index: ModelIndex): SourceModule {
  const { entity, members } = mapping;
  const module = new ModuleBuilder(index, entity.fileName);
  const properties = members
    .filter(({ property }) => !property?.inherited)
    .map((one) => one.declaration(module, String));
  return module.finish("entity", [{ class: classStructure(mapping, module, properties) }], entity.name);
}

export function schemaStyle(mappings: readonly EntityMapping[], plan: Plan): SourceModule[] {
  const { index } = plan;
  const { model } = index;
  const mappingOf = mappingNames(model);
  const membersOf = inheritedMembers(mappings);
  return [
    ...model.baseClasses.map((base) =>
      baseClassModule(index, base, (property, module) =>
        inheritedDeclaration(membersOf(base.name, property), module),
      ),
    ),
    ...mappings.flatMap((mapping) => [classModule(mapping, index), schemaModule(mapping, mappingOf, plan)]),
    indexModule(index, [...model.entities.map(({ name }) => mappingOf(name)), ...guardExports(plan)], {
      elementType: ({ imports }) => imports.type("EntitySchema", corePackage),
      more: (module) => idleGuard(plan, module),
    }),
  ];
}

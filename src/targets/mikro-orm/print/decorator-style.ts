import { literal, type Options, type Value } from "../../../render/literal.js";
import type { Decorator, PropertyStructure, SourceModule } from "../../../render/source-module.js";
import { baseClassModule, redeclared } from "../../shared/entity-class.js";
import { indexModule } from "../../shared/index-module.js";
import { ModuleBuilder } from "../../shared/module-builder.js";
import { decorator } from "../../shared/statements.js";
import type { EntityMapping, Member } from "../describe/member.js";
import { importBeside } from "../describe/settings.js";
import type { Plan } from "../plan/plan.js";
import { corePackage } from "../orm-profile.js";
import { classStructure, inheritedDeclaration, inheritedMembers, targetOf } from "./class-structure.js";
import { guardExports, idleGuard } from "./corrections-module.js";

const decoratorNames = {
  scalar: "Property",
  enum: "Enum",
  "m:1": "ManyToOne",
  "1:1": "OneToOne",
  "1:m": "OneToMany",
  "m:n": "ManyToMany",
};

/** To infer the types of MikroORM 6's `@Index`, the compiler lists every path from the class, and may give up. */
const manyRelations = 20;

function decoratorPackage({ orm }: Plan): string {
  return orm.major === 6 ? corePackage : "@mikro-orm/decorators/legacy";
}

function importDecorator(name: string, module: ModuleBuilder, plan: Plan): string {
  return module.imports.value(name, decoratorPackage(plan));
}

function ormDecorator(name: string, module: ModuleBuilder, plan: Plan, options?: Value): Decorator {
  return decorator(importDecorator(name, module, plan), options);
}

function isSubclass(name: string, { index, parents }: Plan): boolean {
  return parents.has(name) || index.tableParent(index.entity(name)) !== undefined;
}

function memberDecorator(member: Member, owner: string, module: ModuleBuilder, plan: Plan): Decorator {
  // `@Property` sees for itself that it is on a getter.
  const options = { ...member.options(module), ...(member.kind === "scalar" && { getter: undefined }) };
  const primary = member.keyPosition === undefined ? undefined : true;
  if (primary && member.kind === "scalar") return ormDecorator("PrimaryKey", module, plan, options);
  const name = decoratorNames[member.kind];
  const [target] = member.targets ?? [];
  if (target === undefined || !isSubclass(target, plan)) {
    return ormDecorator(name, module, plan, {
      entity: target && targetOf(member, module),
      primary,
      ...options,
    });
  }
  // A subclass goes by its name. Importing it could run its `extends` before the base class exists.
  const naming = plan.orm.major === 6 ? { entity: target } : { type: target };
  const types = [module.classType(target), owner];
  if (plan.orm.major === 6 && name.startsWith("Many")) types.reverse();
  const callee = `${importDecorator(name, module, plan)}<${types.join(", ")}>`;
  return decorator(callee, { ...naming, primary, ...options });
}

function decorated(member: Member, owner: string, module: ModuleBuilder, plan: Plan): PropertyStructure {
  // Without the wrapper, decorator metadata would read the other class while an import cycle is still open.
  const wrap = (target: string): string => `${module.imports.type("Rel", corePackage)}<${target}>`;
  return { ...member.declaration(module, wrap), decorators: [memberDecorator(member, owner, module, plan)] };
}

function entityModule(mapping: EntityMapping, onBase: ReadonlySet<Member>, plan: Plan): SourceModule {
  const { entity, members, options, constraints, filter } = mapping;
  const module = new ModuleBuilder(plan.index, entity.fileName);
  const properties = members
    .filter((member) => !onBase.has(member))
    .map((member) => redeclared(decorated(member, entity.name, module, plan), member.property));
  const isHub = plan.orm.major === 6 && members.filter(({ targets }) => targets).length > manyRelations;
  function indexDecorator(name: string, index: Options): Decorator {
    const names =
      isHub && Array.isArray(index["properties"]) ? index["properties"].map((one) => literal(one)) : [];
    const types = names.length > 0 ? `<typeof ${entity.name}, ${names.join(" | ")}>` : "";
    return decorator(importDecorator(name, module, plan) + types, index);
  }
  const decorators = [
    ormDecorator("Entity", module, plan, options),
    ...(filter ? [decorator(importBeside("Filter", decoratorPackage(plan), module), filter)] : []),
    ...constraints.indexes.map((index) => indexDecorator("Index", index)),
    ...constraints.uniques.map((unique) => indexDecorator("Unique", unique)),
    ...constraints.checks.map((check) => ormDecorator("Check", module, plan, check)),
  ];
  const structure = classStructure(mapping, module, properties, () => [
    ormDecorator("BeforeCreate", module, plan),
  ]);
  return module.finish("entity", [{ class: { ...structure, decorators } }], entity.name);
}

/** A base class maps what its tables have alike. It only declares the rest, which each entity maps itself. */
export function decoratorStyle(mappings: readonly EntityMapping[], plan: Plan): SourceModule[] {
  const { index } = plan;
  const membersOf = inheritedMembers(mappings);
  const onBase = new Set<Member>();
  const bases = index.model.baseClasses.map((base) =>
    baseClassModule(index, base, (property, module) => {
      const members = membersOf(base.name, property);
      const scratch = new ModuleBuilder(index, base.fileName);
      const forms = new Set(members.map((member) => memberDecorator(member, base.name, scratch, plan).name));
      const declaration = inheritedDeclaration(members, module);
      const [first] = members;
      // The base's part of a key comes first.
      if (!first || forms.size > 1 || members.some(({ keyPosition }) => keyPosition)) return declaration;
      for (const member of members) onBase.add(member);
      return { ...declaration, decorators: [memberDecorator(first, base.name, module, plan)] };
    }),
  );
  const entities = mappings.map((mapping) => entityModule(mapping, onBase, plan));
  const registered = [...index.model.entities, ...guardExports(plan)];
  return [
    ...bases,
    ...entities,
    indexModule(index, registered, { more: (module) => idleGuard(plan, module) }),
  ];
}

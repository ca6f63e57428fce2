import type { BaseClass, Property } from "../../../model/entity.js";
import { code, literal, type Code } from "../../../render/literal.js";
import type { ClassStructure, Decorator, PropertyStructure } from "../../../render/source-module.js";
import { entityClass, inheritedMappings } from "../../shared/entity-class.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import type { EntityMapping, Member } from "../describe/member.js";
import { corePackage } from "../orm-profile.js";

/** Tells the compiler the key, unless it is the `id` that MikroORM's types assume. */
function keyMarker({ members, parent }: EntityMapping, module: ModuleBuilder): PropertyStructure[] {
  const [first, ...more] = members
    .filter(({ keyPosition }) => keyPosition !== undefined)
    .map(({ name }) => name);
  const isAssumed =
    first === "id" && more.length === 0 && !members.some(({ name }) => /^(uuid|_id)$/.test(name));
  if (first === undefined || isAssumed || parent) return [];
  const name = `[${module.imports.type("PrimaryKeyProp", corePackage)}]`;
  const type = literal(more.length > 0 ? [first, ...more] : first);
  return [{ name, type, hasDeclareKeyword: true, hasQuestionToken: true }];
}

export function classStructure(
  mapping: EntityMapping,
  module: ModuleBuilder,
  properties: readonly PropertyStructure[],
  hookDecorators?: () => Decorator[],
): ClassStructure {
  const { entity, parent, hook } = mapping;
  const bodies = new Map(mapping.members.map(({ name, getter }) => [name, getter]));
  const fields = properties.filter(({ name }) => !bodies.get(name));
  const getters = properties.flatMap(({ name, type, docs, decorators }) => {
    const statements = bodies.get(name);
    return statements ? { name, docs, decorators, returnType: `${type} | undefined`, statements } : [];
  });
  const structure = entityClass(entity, module, [...keyMarker(mapping, module), ...fields]);
  const methods = hook && [
    {
      name: hook.name,
      docs: [hook.docs],
      decorators: hookDecorators?.(),
      returnType: "void",
      statements: [...hook.statements],
    },
  ];
  return {
    ...structure,
    extends: parent ? module.classValue(parent) : structure.extends,
    getAccessors: [...getters, ...(structure.getAccessors ?? [])],
    methods,
  };
}

export function targetOf({ targets = [] }: Member, module: ModuleBuilder): Code {
  const names = targets.map((name) => module.classValue(name));
  return code(`() => ${names.length > 1 ? `[${names.join(", ")}]` : names[0]}`);
}

/** By property of each base class, the members that map it in the entities that extend the class. */
export function inheritedMembers(
  mappings: readonly EntityMapping[],
): (base: BaseClass["name"], property: Property) => readonly Member[] {
  return inheritedMappings(mappings.map(({ entity, members }) => [entity, members] as const));
}

/** A base class's property must suit all of its tables: optional if it is in one, and writable likewise. */
export function inheritedDeclaration(members: readonly Member[], module: ModuleBuilder): PropertyStructure {
  const declarations = members.map(({ declaration }) => declaration(module, String));
  const [first] = declarations;
  if (!first) throw new Error("No entity has a property of its base class.");
  const isMarked = declarations.find(({ type }) => String(type).startsWith("Opt<"));
  const isOptional = declarations.some(({ hasQuestionToken }) => hasQuestionToken);
  return {
    ...(isMarked ?? first),
    hasQuestionToken: isOptional,
    hasExclamationToken: !isOptional,
    isReadonly: declarations.every(({ isReadonly }) => isReadonly),
  };
}

import type { Entity } from "../../model/entity.js";
import type { Accessor } from "../../model/navigation.js";
import type { ClassStructure } from "../../render/source-module.js";
import type { ModuleBuilder } from "./module-builder.js";

type Getter = NonNullable<ClassStructure["getAccessors"]>[number];

function getter(accessor: Accessor, module: ModuleBuilder): Getter {
  if (accessor.kind === "through-link") {
    const [link, far] = accessor.path;
    return {
      name: accessor.name,
      docs: [`Needs \`${link}.${far}\` to be loaded.`],
      returnType: `${module.classType(accessor.target)} | null | undefined`,
      statements: [`return this.${link} && this.${link}.${far};`],
    };
  }
  const navigations = accessor.options.map(({ navigation }) => navigation);
  const targets = new Set(accessor.options.map(({ target }) => module.classType(target)));
  return {
    name: accessor.name,
    docs: [
      `Whichever of these is loaded and has a value: ${navigations.map((name) => `\`${name}\``).join(", ")}.`,
    ],
    returnType: `${[...targets].join(" | ")} | undefined`,
    statements: [`return ${navigations.map((name) => `this.${name}`).join(" ?? ")} ?? undefined;`],
  };
}

/** The getters of an entity's accessors. */
export function accessorGetters(entity: Entity, module: ModuleBuilder): Getter[] {
  return entity.accessors.map((accessor) => getter(accessor, module));
}

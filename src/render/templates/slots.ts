import type { ClassStructure, Decorator, SourceModule } from "../source-module.js";
import type { TemplateContext, TemplateEntity } from "./context.js";

type Render = (slot: string, more?: Partial<TemplateContext>) => string;

// ts-morph has no structure for free text in a class, so a slot rides on a decorator or a method of this name.
const carrier = "\u0001";

function withSlot(decorators: Decorator[] | undefined, text: string): Decorator[] | undefined {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  if (lines.length === 0) return decorators;
  return [...(decorators ?? []), { name: carrier + lines.join("\n").trim() }];
}

/**
 * Puts the user's class at the root of the hierarchy. Where the ORM's own class stood there, as Sequelize's `Model`
 * does, the user's takes over its type arguments.
 */
function heritage(
  { extends: own }: ClassStructure,
  entity: TemplateEntity,
  render: Render,
): ClassStructure["extends"] {
  const { baseClass, inheritance } = entity;
  const extendsEntity = inheritance?.strategy === "table-per-hierarchy" && inheritance.parent !== undefined;
  const base = baseClass !== undefined || extendsEntity ? "" : render("base-class").trim();
  if (base === "") return own;
  return typeof own === "string" && !base.includes("<") ? own.replace(/^[^<]*/, () => base) : base;
}

function fillClass(structure: ClassStructure, entity: TemplateEntity, render: Render): ClassStructure {
  const properties = new Map(entity.properties.map((property) => [property.name, property]));
  const navigations = new Map(entity.navigations.map((navigation) => [navigation.name, navigation]));

  function decoratorsFor({ name }: { name: string }): string {
    if (properties.has(name)) return render("property-decorators", { property: properties.get(name) });
    return navigations.has(name)
      ? render("navigation-decorators", { navigation: navigations.get(name) })
      : "";
  }

  const members = render("class-members").trim();
  return {
    ...structure,
    extends: heritage(structure, entity, render),
    decorators: withSlot(structure.decorators, render("class-decorators")),
    properties: structure.properties?.map((property) => ({
      ...property,
      decorators: withSlot(property.decorators, decoratorsFor(property)),
    })),
    getAccessors: structure.getAccessors?.map((getter) => ({
      ...getter,
      decorators: withSlot(getter.decorators, decoratorsFor(getter)),
    })),
    methods: [...(structure.methods ?? []), ...(members ? [{ name: carrier, leadingTrivia: members }] : [])],
  };
}

/** Prints an entity's class file with what the slots give for it. */
export function printWithSlots(
  module: SourceModule,
  entity: TemplateEntity,
  render: Render,
  print: (module: SourceModule) => string,
): string {
  const imports = render("imports").trim();
  const statements = module.statements.map((statement) =>
    "class" in statement && statement.class.name === entity.name
      ? { class: fillClass(statement.class, entity, render) }
      : statement,
  );
  return print({ ...module, statements: imports ? [{ text: imports }, ...statements] : statements })
    .replaceAll(`@${carrier}`, "")
    .replace(new RegExp(String.raw`\s*${carrier}\(\) \{\s*\}`), "");
}

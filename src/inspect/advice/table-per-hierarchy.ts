import type { Entity, Property } from "../../model/entity.js";
import { compact, compactNoun } from "../../normalize/names/key-words.js";
import { nameStyle } from "../../normalize/names/name-style.js";
import type { SubclassConfig } from "../../normalize/options.js";
import type { Advice } from "../inspection.js";
import type { AdviceContext } from "./advice-context.js";

function isDiscriminator(entity: Entity, property: Property, context: AdviceContext): boolean {
  const { name, type } = property.column;
  const word = compact(name).replace(compactNoun(entity.table.name), "");
  const isSingle = type.dimensions === undefined && type.name !== "set";
  const isOpen = !property.nullable && !context.explained(entity).has(name);
  return (
    isOpen &&
    isSingle &&
    /^(kind|d?type|discriminator|class)$/.test(word) &&
    (context.valuesOf(property)?.length ?? 0) > 1
  );
}

export function suggestTablePerHierarchy(context: AdviceContext): Advice[] {
  const style = nameStyle({});
  return context.entities.flatMap((entity) => {
    if (entity.readOnly || entity.inheritance || context.inHierarchy.has(entity)) return [];
    // With no optional column, a subclass could have nothing of its own.
    if (!entity.properties.some(({ nullable }) => nullable)) return [];
    const discriminator = entity.properties.find(
      (property) => property.enum && isDiscriminator(entity, property, context),
    );
    if (!discriminator) return [];
    const subclasses = (context.valuesOf(discriminator) ?? []).map((value): [string, SubclassConfig] => [
      context.freeClassName(style.className(`${value}_${entity.name}`, "type")),
      { value, columns: [] },
    ]);
    const column = discriminator.column.name;
    const table = context.configName(entity);
    return {
      code: "table-per-hierarchy",
      object: `${entity.tableId}.${column}`,
      message: "It may pick a subclass for each row. Under columns, list those that only that subclass has.",
      config: {
        inheritance: [
          {
            strategy: "table-per-hierarchy",
            table,
            discriminator: column,
            subclasses: Object.fromEntries(subclasses),
          },
        ],
      },
    };
  });
}

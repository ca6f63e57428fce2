import type { Entity, Property } from "../../model/entity.js";
import { traitsOf } from "../../normalize/assemble/base-classes.js";
import type { Advice } from "../inspection.js";
import type { AdviceContext } from "./advice-context.js";

interface SharedColumn {
  readonly property: Property;
  readonly entities: Set<Entity>;
}

/** The columns that tables have alike, the most widespread first. */
function sharedColumns(context: AdviceContext): SharedColumn[] {
  const shared = new Map<string, SharedColumn>();
  for (const entity of context.entities) {
    if (entity.readOnly || entity.inheritance || context.inHierarchy.has(entity)) continue;
    for (const property of entity.properties) {
      if (context.explained(entity).has(property.column.name)) continue;
      const signature = JSON.stringify([property.column.name, traitsOf(property)]);
      const column = shared.get(signature) ?? { property, entities: new Set() };
      shared.set(signature, column);
      column.entities.add(entity);
    }
  }
  return [...shared.values()].sort((left, right) => right.entities.size - left.entities.size);
}

const fewestTables = 3;

/** Starts from the most widespread column that is no key, and adds those that nearly all of its tables have. */
export function suggestBaseClass(context: AdviceContext): Advice[] {
  if (context.model.baseClasses.length > 0) return [];
  const shared = sharedColumns(context).filter(({ entities }) => entities.size >= fewestTables);
  let tables = [...(shared.find(({ property }) => !property.primary)?.entities ?? [])];
  const needed = Math.max(fewestTables, tables.length * 0.8);
  const columns: string[] = [];
  for (const { property, entities } of shared) {
    const having = entities.size < needed ? [] : tables.filter((entity) => entities.has(entity));
    if (having.length < needed) continue;
    tables = having;
    columns.push(property.column.name);
  }
  if (columns.length === 0 || (columns.length === 1 && tables.length * 2 < context.entities.length))
    return [];
  const name = context.freeClassName("CommonColumns");
  return [
    {
      code: "shared-columns",
      object: columns.join(", "),
      message: `${tables.length} tables have ${columns.length === 1 ? "this column" : "these columns"} alike, which an abstract class could declare once.`,
      config: {
        inheritance: [
          { strategy: "table-per-concrete-class", name, columns, tables: tables.map(context.configName) },
        ],
      },
    },
  ];
}

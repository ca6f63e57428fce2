import type { Catalog } from "../../catalog/catalog.js";
import { memoize } from "../../collections/memoize.js";
import type { Entity, Property } from "../../model/entity.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import type { KeyNavigation } from "../../model/navigation.js";
import { camelCase } from "../../words/case.js";
import { globals } from "../../normalize/names/legal-names.js";

/**
 * The model as the advisers see it. They note here what they have suggested, so that all their suggestions
 * can be pasted together.
 */
export interface AdviceContext {
  readonly catalog: Catalog;
  readonly model: Model;
  /** One entity for each table: all but the subclasses that share their parent's. */
  readonly entities: readonly Entity[];
  /** The columns that a key, declared, configured or suggested, accounts for. */
  explained(entity: Entity): Set<string>;
  /** The entities that a suggestion puts in a hierarchy. */
  readonly inHierarchy: Set<Entity>;
  /** The name, or else the name with a number, as no class has it yet. */
  freeClassName(name: string): string;
  valuesOf(property: Property): readonly string[] | undefined;
  /** The shortest name by which the config knows the table. */
  configName(entity: Entity): string;
}

/** The navigations whose foreign key the entity holds. */
export function referencesOf(entity: Entity): KeyNavigation[] {
  return entity.navigations.flatMap((navigation) =>
    navigation.kind !== "many-to-many" && navigation.owner ? navigation : [],
  );
}

export function keyProperties(entity: Entity): Property[] {
  return entity.properties.filter(({ primary }) => primary);
}

function explainedColumns(model: Model): (tableId: string) => Set<string> {
  const columnsOf = memoize<string, Set<string>>(() => new Set());
  const tableIds = new Map(model.entities.map(({ name, tableId }) => [name, tableId]));
  for (const { tableId, table } of model.entities) {
    for (const column of table.foreignKeys.flatMap(({ columns }) => columns)) columnsOf(tableId).add(column);
  }
  for (const { kind, dependent } of model.relationships) {
    if (kind === "many-to-many") continue;
    for (const column of dependent.columns) columnsOf(tableIds.get(dependent.entity) ?? "").add(column);
  }
  for (const entity of model.entities) {
    for (const { on, column } of referencesOf(entity).flatMap(({ conditions }) => conditions)) {
      if (on === "dependent") columnsOf(entity.tableId).add(column);
    }
  }
  return columnsOf;
}

export function adviceContext(catalog: Catalog, model: Model): AdviceContext {
  const columnsOf = explainedColumns(model);
  const enums = new Map<string | undefined, EnumDefinition>(model.enums.map((one) => [one.name, one]));
  const names = [...model.entities, ...model.baseClasses, ...model.enums].map(({ name }) => name);
  const taken = new Set([...names, ...globals].map(camelCase));
  return {
    catalog,
    model,
    entities: model.entities.filter(
      ({ inheritance }) => inheritance?.strategy !== "table-per-hierarchy" || !inheritance.parent,
    ),
    explained: (entity) => columnsOf(entity.tableId),
    inHierarchy: new Set(),
    freeClassName(name) {
      let free = name;
      for (let count = 2; taken.has(camelCase(free)); count++) free = `${name}${count}`;
      taken.add(camelCase(free));
      return free;
    },
    valuesOf: (property) => enums.get(property.enum)?.values,
    configName: ({ table, tableId }) =>
      table.schema === catalog.defaultSchema && !/[."]/.test(table.name) ? table.name : tableId,
  };
}

import type { Catalog } from "../../catalog/catalog.js";
import { mustGet } from "../../collections/maps.js";
import { memoize } from "../../collections/memoize.js";
import type { Entity, Property } from "../../model/entity.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import { referencesOf } from "../../model/navigation.js";
import { camelCase } from "../../words/case.js";
import { globals } from "../../normalize/names/legal-names.js";
import { nameStyle } from "../../normalize/names/name-style.js";
import type { NamingConfig } from "../../normalize/options.js";
import type { Advice } from "../inspection.js";

/**
 * The model as the advisers see it. It knows what those before have suggested, so that all their suggestions
 * can be pasted together.
 */
export interface AdviceContext {
  readonly catalog: Catalog;
  readonly model: Model;
  /** One entity for each table: all but the subclasses that share their parent's. */
  readonly targets: readonly Entity[];
  /** Those that advice is about: not a platform's, which are there only to be pointed at. */
  readonly entities: readonly Entity[];
  /** The columns that a key, declared, configured or suggested, accounts for. */
  explained(entity: Entity): ReadonlySet<string>;
  /** The entities that a suggestion puts in a hierarchy. */
  readonly inHierarchy: ReadonlySet<Entity>;
  /** Notes the columns and entities that a suggestion takes. */
  claim(advice: Advice): void;
  /** A table's name without the prefix that the config strips. */
  readonly stripped: (name: string) => string;
  /** The name, or else the name with a number, as no class has it yet. */
  freeClassName(name: string): string;
  valuesOf(property: Property): readonly string[] | undefined;
  /** The shortest name by which the config knows the table. */
  readonly configName: (entity: Pick<Entity, "table" | "tableId">) => string;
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

export function adviceContext(catalog: Catalog, model: Model, naming: NamingConfig = {}): AdviceContext {
  const columnsOf = explainedColumns(model);
  const enums = new Map<string | undefined, EnumDefinition>(model.enums.map((one) => [one.name, one]));
  const names = [...model.entities, ...model.baseClasses, ...model.enums].map(({ name }) => name);
  const taken = new Set([...names, ...globals].map(camelCase));
  const entities = model.entities.filter(
    ({ inheritance }) => inheritance?.strategy !== "table-per-hierarchy" || !inheritance.parent,
  );
  const configName: AdviceContext["configName"] = ({ table, tableId }) =>
    table.schema === catalog.defaultSchema && !/[."]/.test(table.name) ? table.name : tableId;
  const byConfigName = new Map(entities.map((entity) => [configName(entity), entity]));
  const inHierarchy = new Set<Entity>();

  function claim({ config }: Advice): void {
    const explain = (table: string, columns: readonly (string | undefined)[]): void => {
      for (const column of columns) if (column) columnsOf(mustGet(byConfigName, table).tableId).add(column);
    };
    for (const { table, columns } of config?.relations?.references ?? []) explain(table, columns);
    for (const { table, idColumn, typeColumn } of config?.relations?.polymorphic ?? [])
      explain(table, [idColumn, typeColumn]);
    for (const entry of config?.inheritance ?? []) {
      if (entry.strategy === "table-per-concrete-class") continue;
      const tables = [entry.table, ...(entry.strategy === "table-per-type" ? entry.subtypes : [])];
      for (const table of tables) inHierarchy.add(mustGet(byConfigName, table));
    }
  }

  return {
    catalog,
    model,
    targets: entities,
    entities: entities.filter(({ external }) => !external),
    explained: (entity) => columnsOf(entity.tableId),
    inHierarchy,
    claim,
    stripped: nameStyle(naming).stripped,
    freeClassName(name) {
      let free = name;
      for (let count = 2; taken.has(camelCase(free)); count++) free = `${name}${count}`;
      taken.add(camelCase(free));
      return free;
    },
    valuesOf: (property) => enums.get(property.enum)?.values,
    configName,
  };
}

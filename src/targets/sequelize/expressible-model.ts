import type { Database, Engine } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import type { Table } from "../../catalog/table.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";
import { ModelIndex } from "../shared/model-index.js";
import { withoutRelationships } from "../shared/without-relationships.js";

/** Sequelize deletes these from a name where it should escape them. */
const deleted: Readonly<Record<Engine, RegExp>> = { postgres: /"/, mysql: /`/, sqlite: /`/, mssql: /[[\]']/ };

export function isUnreachableName(name: string, engine: Engine): boolean {
  return deleted[engine].test(name);
}

/** Why Sequelize cannot query the table, if it cannot. */
export function whyUnreachable({ schema, name }: Table, database: Database): string | undefined {
  const isElsewhere = schema !== database.defaultSchema;
  if (isUnreachableName(isElsewhere ? schema + name : name, database.engine)) {
    return "it drops the quote or bracket in its name";
  }
  return isElsewhere && database.engine === "mysql" ? "its mysql dialect stays in one database" : undefined;
}

function columnsOf(navigation: Navigation): string[] {
  const sides = navigation.kind === "many-to-many" ? [navigation.near, navigation.far] : [navigation];
  const conditions = navigation.kind === "many-to-many" ? [] : navigation.conditions;
  return [
    ...sides.flatMap(({ columns }) => columns.flatMap(({ column, targetColumn }) => [column, targetColumn])),
    ...conditions.map(({ column }) => column),
  ];
}

function obstacleOf(entity: Entity, navigation: Navigation, index: ModelIndex): string | undefined {
  const { database } = index.model;
  const target = index.entity(navigation.target);
  const sides = navigation.kind === "many-to-many" ? [navigation.near, navigation.far] : [navigation];
  if (sides.some(({ columns }) => columns.length > 1)) return "joins on one column only";
  const tables = [entity.table, target.table, ...("linkTable" in navigation ? [navigation.linkTable] : [])];
  if (tables.some((table) => whyUnreachable(table, database))) return "cannot query one of its tables";
  if (columnsOf(navigation).some((name) => isUnreachableName(name, database.engine))) {
    return "cannot name one of its columns";
  }
  const lacksKey = navigation.kind === "many-to-many" && (entity.key.length === 0 || target.key.length === 0);
  return lacksKey ? "needs a key at both ends of a many-to-many" : undefined;
}

function relationshipWarning(
  entity: Entity,
  navigation: Navigation,
  why: string,
  index: ModelIndex,
): Warning {
  const inverse = navigation.inverse && `${navigation.target}.${navigation.inverse}`;
  const names = `${entity.name}.${navigation.name} ${inverse ? `and ${inverse} are` : "is"}`;
  const lost = `Sequelize ${why}, so ${names} left out`;
  if (navigation.kind === "many-to-many") {
    const remedy = "Give the link table an entity in the config to reach its rows.";
    const message = `${lost}.${navigation.linkEntity ? "" : ` ${remedy}`}`;
    return warning("sequelize-no-association", tableId(index.model.database, navigation.linkTable), message);
  }
  const dependent = navigation.owner ? entity : index.entity(navigation.target);
  const columns = navigation.columns.map((pair) => (navigation.owner ? pair.column : pair.targetColumn));
  return warning("sequelize-no-association", dependent.tableId, `${lost}. Query by ${columns.join(", ")}.`);
}

/** The model without what Sequelize cannot express, and a warning for each relationship that goes. */
export function expressibleModel(given: Model): { model: Model; warnings: Warning[] } {
  const index = new ModelIndex(given);
  const lost = new Map<string, Warning>();
  const unusedOptions: Warning[] = [];
  for (const entity of given.entities) {
    for (const navigation of entity.navigations) {
      const why = obstacleOf(entity, navigation, index);
      if (why && (navigation.owner || !lost.has(navigation.relationship))) {
        lost.set(navigation.relationship, relationshipWarning(entity, navigation, why, index));
      }
      if (why && navigation.options) {
        const message = "The navigation is left out, so its options have no effect.";
        unusedOptions.push(warning("setting-not-supported", `${entity.name}.${navigation.name}`, message));
      }
    }
  }
  const model = withoutRelationships(given, new Set(lost.keys()));
  const stays = ({ column, primary }: Property): boolean =>
    primary || !isUnreachableName(column.name, given.database.engine);
  const reachable = <Class extends { readonly properties: readonly Property[] }>(one: Class): Class =>
    one.properties.every(stays) ? one : { ...one, properties: one.properties.filter(stays) };
  return {
    model: {
      ...model,
      entities: model.entities.map(reachable),
      baseClasses: model.baseClasses.map(reachable),
    },
    warnings: [...lost.values(), ...unusedOptions],
  };
}

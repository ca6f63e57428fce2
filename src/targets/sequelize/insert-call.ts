import type { Database } from "../../catalog/catalog.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity, Property } from "../../model/entity.js";
import { call, code, type Code } from "../../render/literal.js";
import { isReturningMariaDb, keyFilling } from "../shared/key-filling.js";
import type { ModelIndex } from "../shared/model-index.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { defaultValueOf, type DefaultValue } from "./default-value.js";
import { support } from "./support-module.js";
import { typeOf } from "./types/type-of.js";

/** The support functions that change how a model inserts. A model has one at most. */
type InsertSupport = "readBackDefaults" | "returnKeys" | "verifyKeys" | "findRoutedRows" | "insertRowByRow";

function propertiesOf(entity: Entity, index: ModelIndex): Property[] {
  return [...(index.tableParent(entity)?.properties ?? []), ...entity.properties];
}

function defaultOf(property: Property, { table }: Entity, { engine }: Database): DefaultValue | undefined {
  return defaultValueOf(property.column, typeOf(property, engine).valueType, table, engine);
}

function defaultSql(property: Property, entity: Entity, database: Database): string | undefined {
  const value = property.column.identity ? undefined : defaultOf(property, entity, database);
  return value && "sql" in value ? value.sql : undefined;
}

function canReturn(database: Database): boolean {
  return database.product === "PostgreSQL" || isReturningMariaDb(database);
}

/** Whether a new row may leave this part of its key to a trigger, and learn what the trigger chose. */
export function isLeftToTrigger(
  { primary, column }: Property,
  { table }: Entity,
  database: Database,
): boolean {
  return primary && keyFilling(table, column) === "trigger" && canReturn(database) && !table.routesInserts;
}

/** Whether a MySQL key can be known neither before the insert nor from the one id that the server reports. */
function hasUnforeseenKey(key: readonly Property[], entity: Entity, database: Database): boolean {
  const { hasInsertTrigger, storageEngine = "InnoDB" } = entity.table;
  // MyISAM counts by itself within each value of the key's other columns.
  const countsInGroups =
    storageEngine !== "InnoDB" && key.length > 1 && key.some(({ column }) => column.identity);
  const isHidden = key.some((one) => one.column.generated || defaultSql(one, entity, database) === "DEFAULT");
  return hasInsertTrigger === true || countsInGroups || isHidden;
}

/** Whether a created row lacks something that the database fills in, or has its key in another form. */
function needsReadBack(property: Property, entity: Entity, database: Database): boolean {
  const { column, primary } = property;
  if (column.generated || (primary && /^(dec|datetime|time)/.test(column.type.name))) return true;
  if (column.default === undefined || column.default.kind === "null") return false;
  const value = defaultOf(property, entity, database);
  return value === undefined || "sql" in value;
}

function insertSupport(entity: Entity, index: ModelIndex): InsertSupport | undefined {
  const { database } = index.model;
  const { engine } = database;
  const properties = propertiesOf(entity, index);
  if (entity.readOnly) return undefined;
  if (engine === "postgres") return entity.table.routesInserts ? "findRoutedRows" : undefined;
  if (engine === "mssql") {
    const hasOwnTimes = properties.some((one) => /^timeType|isoText/.test(typeOf(one, engine, "local").code));
    return entity.table.hasTriggers || hasOwnTimes ? "insertRowByRow" : undefined;
  }
  if (
    engine === "mysql" &&
    hasUnforeseenKey(
      properties.filter(({ primary }) => primary),
      entity,
      database,
    )
  ) {
    return canReturn(database) ? "returnKeys" : "verifyKeys";
  }
  return properties.some((one) => needsReadBack(one, entity, database)) ? "readBackDefaults" : undefined;
}

/** The call by which the entity's created rows get their stored values, if Sequelize alone does not see to it. */
export function insertCall(entity: Entity, module: ModuleBuilder): Code | undefined {
  const { index } = module;
  const name = insertSupport(entity, index);
  if (!name) return undefined;
  const [callee, model] = [support(name, module), code(module.classValue(entity.name))];
  if (name === "insertRowByRow") return call(callee, model, { checksKey: entity.table.hasInsertTrigger });
  if (name === "returnKeys" || name === "findRoutedRows") return call(callee, model);
  const keyDefaults = propertiesOf(entity, index)
    .filter(({ primary }) => primary)
    .map((property) => [property.name, defaultSql(property, entity, index.model.database)] as const);
  return call(callee, model, Object.fromEntries(keyDefaults.filter(([, sql]) => sql !== "DEFAULT")));
}

/** For the tables where an insert is refused unless its row can be found again. */
export function insertWarnings(index: ModelIndex): Warning[] {
  return index.model.entities.flatMap((entity) => {
    const name = index.tableParent(entity) ? undefined : insertSupport(entity, index);
    const isCounted = entity.properties.every(({ primary, column }) => !primary || column.identity);
    const isChecked = name === "insertRowByRow" && entity.table.hasInsertTrigger;
    if (name !== "findRoutedRows" && (name !== "verifyKeys" || isCounted) && !isChecked) return [];
    const outcome = isChecked
      ? "the object has no key and cannot be saved again"
      : "the insert is undone and throws";
    const message = `The database does not report the key that a trigger, rule or default gives a new ${entity.name}. If the row is not found under the expected key, ${outcome}.`;
    return [warning("sequelize-key-required", entity.tableId, message)];
  });
}

// Where a created row would lack its stored key, or something else that the database fills in.
import type { Database } from "../../../catalog/catalog.js";
import type { Entity, Property } from "../../../model/entity.js";
import { isUniqueTime } from "../../shared/exact-values.js";
import { isReturningMariaDb, keyFilling } from "../../shared/key-filling.js";
import type { ModelIndex } from "../../shared/model-index.js";
import type { Shapes } from "../context.js";
import { defaultOf, defaultSql, ownDefault } from "../default-value.js";
import { findsRows } from "../types/type-builders.js";
import { whyExactTimes } from "./columns.js";

/** What an insert of the entity writes or leaves out: its own properties and those that it inherits. */
export function insertedProperties(entity: Entity, index: ModelIndex): Property[] {
  return entity.readOnly ? [] : [...(index.tableParent(entity)?.properties ?? []), ...entity.properties];
}

function keyOf(entity: Entity, index: ModelIndex): Property[] {
  return insertedProperties(entity, index).filter(({ primary }) => primary);
}

/** Whether a new row may leave this part of its key to a trigger, and learn what the trigger chose. */
export function isLeftToTrigger(
  { primary, column }: Property,
  { table }: Entity,
  database: Database,
): boolean {
  const canReturn = database.product === "PostgreSQL" || isReturningMariaDb(database);
  return primary && keyFilling(table, column) === "trigger" && canReturn && !table.routesInserts;
}

/** Why a MySQL key can be known neither before the insert nor from the one id that the server reports. */
export function whyUnforeseenKey(entity: Entity, { index, engine }: Shapes): string | undefined {
  if (engine !== "mysql") return undefined;
  const { table } = entity;
  const key = keyOf(entity, index);
  const isReference = ({ column }: Property): boolean =>
    table.foreignKeys.some(({ columns }) => columns.includes(column.name));
  if (key.some((one) => keyFilling(table, one.column) === "trigger" && !isReference(one))) {
    return "a trigger may fill its key";
  }
  // MyISAM counts by itself within each value of the key's other columns.
  if (
    (table.storageEngine ?? "InnoDB") !== "InnoDB" &&
    key.length > 1 &&
    key.some(({ column }) => column.identity)
  ) {
    return "its key is counted in groups";
  }
  const isHidden = key.some((one) => one.column.generated || defaultSql(one, entity, engine) === "DEFAULT");
  return isHidden ? "the database computes its key" : undefined;
}

/** Any trigger may put a key of its own in the place of the given or counted one. */
export function mayHaveKeyReplaced({ table, readOnly }: Entity, { engine }: Shapes): boolean {
  return engine === "mysql" && !readOnly && table.hasInsertTrigger === true;
}

/** MySQL and SQLite return at most the counted id of a new row. */
export function returnsNoRow({ engine }: Pick<Shapes, "engine">): boolean {
  return engine === "mysql" || engine === "sqlite";
}

export function whyKeyIsReadBack(entity: Entity, shapes: Shapes): string | undefined {
  const { index, engine } = shapes;
  if (!returnsNoRow(shapes) || whyUnforeseenKey(entity, shapes)) return undefined;
  const key = keyOf(entity, index);
  const mayBeRounded = ({ column: { type } }: Property): unknown =>
    /^(datetime|time)/.test(type.name) || (type.name === "decimal" && type.scale);
  if (engine === "mysql" && key.some(mayBeRounded)) return "the database may round its key";
  const isFilled = key.some((one) => defaultSql(one, entity, engine) && !ownDefault(one, engine));
  return isFilled ? "its key has a default that the insert does not return" : undefined;
}

/** Whether a created row lacks something that the database fills in, or has its key in another form. */
export function mayReadBack(entity: Entity, shapes: Shapes): boolean {
  if (!returnsNoRow(shapes)) return false;
  return insertedProperties(entity, shapes.index).some((property) => {
    const { column, primary } = property;
    if (column.generated || (primary && /^(dec|datetime|time)/.test(column.type.name))) return true;
    if (column.default === undefined || column.default.kind === "null") return false;
    const value = defaultOf(property, entity, shapes.engine);
    return value === undefined || "sql" in value;
  });
}

/** `bulkCreate` hands out the counted ids only where they are the first part of the key. */
export function hasLaterCounter(entity: Entity, shapes: Shapes): boolean {
  return (
    returnsNoRow(shapes) && keyOf(entity, shapes.index).some(({ column }, at) => at > 0 && column.identity)
  );
}

export function whyRowByRow(entity: Entity, shapes: Shapes): string | undefined {
  if (shapes.engine !== "mssql" || entity.readOnly) return undefined;
  if (entity.table.hasInsertTrigger) return "a trigger inserts in its stead";
  return whyExactTimes("mssql", shapes.index.rootOf(entity), shapes);
}

/** SQL Server's one statement for all rows heeds neither triggers nor column types. */
export function mayFailInBulk(entity: Entity, { index, engine }: Shapes): boolean {
  const { table, readOnly } = entity;
  const hasOwnType = (one: Property): boolean =>
    one.column.type.name === "datetimeoffset"
      ? findsRows(one) || isUniqueTime(one.column, table, engine)
      : one.column.type.name.includes("datetime");
  if (engine !== "mssql" || readOnly) return false;
  return table.hasTriggers === true || insertedProperties(entity, index).some(hasOwnType);
}

import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity } from "../../model/entity.js";
import { call, code, type Code } from "../../render/literal.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import type { MappingContext } from "./context.js";
import { defaultSql, ownDefault } from "./default-value.js";
import { isTime } from "./needs/columns.js";
import { insertedProperties, returnsNoRow } from "./needs/inserts.js";
import { support } from "./support-module.js";

/** Each does the work of those after it too, so a model calls only the first that it has. */
const insertSafeguards = [
  "findRoutedRows",
  "returnKeys",
  "verifyKeys",
  "insertRowByRow",
  "readBackDefaults",
] as const;

export function insertSafeguard(
  entity: Entity,
  { safeguards }: MappingContext,
): (typeof insertSafeguards)[number] | undefined {
  return insertSafeguards.find((name) => safeguards.has(name, entity));
}

function safeguardCall(entity: Entity, context: MappingContext, module: ModuleBuilder): Code | undefined {
  const name = insertSafeguard(entity, context);
  if (!name) return undefined;
  const [callee, model] = [support(name, module), code(module.classValue(entity.name))];
  if (name === "insertRowByRow") return call(callee, model, { checksKey: entity.table.hasInsertTrigger });
  if (name === "returnKeys" || name === "findRoutedRows") return call(callee, model);
  const keyDefaults = insertedProperties(entity, context.index)
    .filter(({ primary }) => primary)
    .map((property) => [property.name, defaultSql(property, entity, context.engine)] as const);
  return call(callee, model, Object.fromEntries(keyDefaults.filter(([, sql]) => sql !== "DEFAULT")));
}

/** A part of the key that a default fills, if a new row can clash with another in some other unique index. */
function conflictOf(
  entity: Entity,
  { index, engine }: MappingContext,
): { key: string; unique: string[][] } | undefined {
  const key = insertedProperties(entity, index).find(
    (one) => one.primary && defaultSql(one, entity, engine) && !isTime(one, engine),
  );
  const others = entity.table.indexes.filter(
    ({ unique, parts }) => unique && parts.every(({ column }) => column !== key?.column.name),
  );
  if (!key || others.length === 0) return undefined;
  const unique = others.flatMap(({ parts, filter }) => {
    const names = parts.flatMap(({ column = "" }) => index.propertyOfColumn(entity, column)?.name ?? []);
    return names.length === parts.length && !filter ? [names] : [];
  });
  return { key: key.name, unique };
}

/** Whether the SQL of a default would stay on a created object, where no safeguard reads the stored value. */
function keepsSql(entity: Entity, context: MappingContext): boolean {
  const { index, engine, safeguards } = context;
  if (insertSafeguard(entity, context)) return false;
  if (returnsNoRow(context)) {
    return insertedProperties(entity, index).some(
      (one) =>
        !one.column.generated && defaultSql(one, entity, engine) && ownDefault(one, engine) === undefined,
    );
  }
  // PostgreSQL returns every row but a skipped one. A number from a sequence is left to Sequelize, as a serial's is.
  const key =
    engine === "postgres" && !safeguards.has("guardSkippedRows") && conflictOf(entity, context)?.key;
  return insertedProperties(entity, index).some(
    ({ name, column }) => name === key && column.default?.kind !== "sequence",
  );
}

/** The calls by which the entity's created rows are as they are stored, if Sequelize alone does not see to it. */
export function insertCalls(entity: Entity, context: MappingContext, module: ModuleBuilder): Code[] {
  const model = code(module.classValue(entity.name));
  const isReturned = !returnsNoRow(context) || insertSafeguard(entity, context) === "returnKeys";
  const conflict = isReturned ? undefined : conflictOf(entity, context);
  return [
    safeguardCall(entity, context, module) ?? [],
    keepsSql(entity, context) ? call(support("clearSqlDefaults", module), model) : [],
    conflict ? call(support("followConflicts", module), model, conflict.key, conflict.unique) : [],
  ].flat();
}

/** For the tables where an insert is refused unless its row can be found again. */
export function insertWarnings(context: MappingContext): Warning[] {
  return context.index.roots().flatMap((entity) => {
    const name = insertSafeguard(entity, context);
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

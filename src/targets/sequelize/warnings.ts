import type { Database } from "../../catalog/catalog.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";
import { bindMark } from "./default-value.js";
import { typeOf } from "./types/type-of.js";
import { isUnreachableName, whyUnreachable } from "./unreachable.js";

const caveatCodes = {
  unknown: (object: string, message: string) => warning("unknown-type", object, message),
  lossy: (object: string, message: string) => warning("sequelize-lossy-column", object, message),
};

function nameWarning(object: string, property: Property, names: ReadonlySet<string>): Warning | undefined {
  const { name } = property.column;
  if (bindMark.test(name)) {
    const message =
      "Sequelize takes the $ in this name for a parameter, so it cannot write the column. Use SQL.";
    return warning("sequelize-unwritable-column", object, message);
  }
  if (name !== property.name && names.has(name)) {
    const message = `Another property is called ${name}, and Sequelize confuses the two. Rename it in the config.`;
    return warning("sequelize-ambiguous-attribute", object, message);
  }
  if (!/[()]/.test(name)) return undefined;
  const message =
    'A name with brackets needs the option attributeBehavior: "escape", which data-source.ts has.';
  return warning("sequelize-needs-option", object, message);
}

/** A key that is read cut short no longer finds its row. */
function keyWarning(object: string, { primary, column }: Property, valueType: string): Warning | undefined {
  const { name, precision, length } = column.type;
  const isFineByDefault = /^timestamp with|^datetime(2|offset)$/.test(name);
  const digits = precision ?? length ?? (isFineByDefault ? 6 : 0);
  if (!primary || valueType !== "Date" || Number(digits) <= 3) return undefined;
  const message =
    "A Date holds only milliseconds, so a row whose key is finer cannot be saved, reloaded or destroyed as an instance.";
  return caveatCodes.lossy(object, message);
}

function columnWarnings({ tableId, properties }: Entity, { engine }: Database): Warning[] {
  const names = new Set(properties.map(({ name }) => name));
  return properties.flatMap((property) => {
    const object = `${tableId}.${property.column.name}`;
    if (isUnreachableName(property.column.name, engine)) {
      const message = "Sequelize drops the quote or bracket in this name, so the column has no attribute.";
      return property.primary ? [] : [warning("sequelize-unreachable-column", object, message)];
    }
    const { caveat, valueType } = typeOf(property, engine);
    const isSettled = caveat?.kind === "unknown" && property.typeOverride !== undefined;
    const typeWarning = caveat && !isSettled ? caveatCodes[caveat.kind](object, caveat.message) : undefined;
    return [
      typeWarning ?? keyWarning(object, property, valueType) ?? [],
      nameWarning(object, property, names) ?? [],
    ].flat();
  });
}

function tableWarnings({ table, tableId, properties }: Entity, database: Database): Warning[] {
  const key = properties.find(
    ({ primary, column }) => primary && isUnreachableName(column.name, database.engine),
  );
  const why =
    whyUnreachable(table, database) ?? (key && "it drops the quote or bracket in the name of its key");
  if (!why) return [];
  const message = `Sequelize cannot query this table: ${why}. Reach it through a view.`;
  return [warning("sequelize-unreachable-table", tableId, message)];
}

/** One warning for all, since one option settles it. */
function aliasWarnings({ entities, database }: Model): Warning[] {
  if (database.engine !== "postgres") return [];
  const bytesOf = ({ name }: { name: string }): number => Buffer.byteLength(name);
  const longest = new Map(entities.map((one) => [one.name, Math.max(0, ...one.properties.map(bytesOf))]));
  const isCut = (navigation: Navigation): boolean =>
    bytesOf(navigation) + (longest.get(navigation.target) ?? 0) >= 63;
  const entity = entities.find(({ navigations }) => navigations.some(isCut));
  if (!entity) return [];
  const message =
    "Some includes have aliases that PostgreSQL would cut. They need the option minifyAliases: true, which data-source.ts has.";
  return [warning("sequelize-needs-option", entity.tableId, message)];
}

/** What falls short in tables and columns. */
export function warningsOf(model: Model): Warning[] {
  const { entities, database } = model;
  const ofTables = entities.flatMap((entity) => [
    ...tableWarnings(entity, database),
    ...columnWarnings(entity, database),
  ]);
  return [...ofTables, ...aliasWarnings(model)];
}

import type { Database, Engine } from "../../catalog/catalog.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import { bindMark } from "./default-value.js";
import { typeOf } from "./types/type-of.js";
import { isUnreachableName, whyUnreachable } from "./expressible-model.js";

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
  return undefined;
}

function typeWarning(
  object: string,
  property: Property,
  engine: Engine,
  readsBigIntegers: boolean,
): Warning | undefined {
  const { caveat } = typeOf(property, engine);
  if (caveat === "lossy") {
    const message = readsBigIntegers
      ? 'A number is exact only up to 2^53, so a larger value is read as a string. If there are any, set the type to "number | string" in the config.'
      : 'A number is exact only up to 2^53, so a larger value is rounded. If there are any, add "readBigIntegers" to the safeguards in the config.';
    return warning("sequelize-lossy-column", object, message);
  }
  if (caveat === undefined || property.typeOverride !== undefined) return undefined;
  const message = `The type ${property.column.type.raw} is not known, so the property is unknown. The config's "types" can say better.`;
  return warning("unknown-type", object, message);
}

function columnWarnings(
  { tableId, properties }: Entity,
  { engine }: Database,
  readsBigIntegers: boolean,
): Warning[] {
  const names = new Set(properties.map(({ name }) => name));
  return properties.flatMap((property) => {
    const object = `${tableId}.${property.column.name}`;
    if (isUnreachableName(property.column.name, engine)) {
      const message = "Sequelize drops the quote or bracket in this name, so the column has no attribute.";
      return property.primary ? [] : [warning("sequelize-unreachable-column", object, message)];
    }
    return [
      typeWarning(object, property, engine, readsBigIntegers) ?? [],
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

/** What falls short in tables and columns. */
export function warningsOf(model: Model, readsBigIntegers: boolean): Warning[] {
  const { entities, database } = model;
  return entities.flatMap((entity) => [
    ...tableWarnings(entity, database),
    ...columnWarnings(entity, database, readsBigIntegers),
  ]);
}

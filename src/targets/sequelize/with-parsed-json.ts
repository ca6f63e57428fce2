import type { Entity, Property } from "../../model/entity.js";
import type { Model } from "../../model/model.js";

function isParsed({ column }: Property, { table }: Entity): boolean {
  // The catalog shows a JSON column of a view as longtext. The type of JSON values covers text too.
  if (table.kind === "view") return column.type.name === "longtext";
  // Only a column's own check counts, which is named after it.
  const expression = `json_valid(\`${column.name}\`)`;
  return table.checks.some((check) => check.name === column.name && check.expression === expression);
}

/** MariaDB marks more columns as JSON on the wire than its catalog does, and the driver parses them all. */
export function withParsedJson(model: Model): Model {
  if (model.database.product !== "MariaDB") return model;
  const asJson = ({ column, ...property }: Property): Property => ({
    ...property,
    column: { ...column, type: { raw: column.type.raw, name: "json" } },
  });
  const entities = model.entities.map((entity) => ({
    ...entity,
    properties: entity.properties.map((one) => (isParsed(one, entity) ? asJson(one) : one)),
  }));
  return { ...model, entities };
}

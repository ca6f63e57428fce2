import type { Entity, Property } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { ModelIndex } from "../../shared/model-index.js";

function hasValueInEveryRow({ column }: Property): boolean {
  return !column.nullable || column.default !== undefined;
}

/**
 * An object of the base class itself has no property for a subclass's column. So where the base has rows, a column
 * that always has a value moves up to it.
 */
export function withRaisedColumns(model: Model): Model {
  const index = new ModelIndex(model);
  const hasOwnRows = ({ inheritance }: Entity): boolean =>
    inheritance?.strategy === "table-per-hierarchy" && inheritance.value !== undefined;
  const entities = model.entities.map((entity) => {
    const root = index.tableParent(entity);
    if (!hasOwnRows(root ?? entity)) return entity;
    if (root) return { ...entity, properties: entity.properties.filter((one) => !hasValueInEveryRow(one)) };
    const below = index
      .tableFamily(entity)
      .slice(1)
      .flatMap(({ properties }) => properties);
    const raised = new Map(below.filter(hasValueInEveryRow).map((one) => [one.name, one]));
    return { ...entity, properties: [...entity.properties, ...raised.values()] };
  });
  return { ...model, entities };
}

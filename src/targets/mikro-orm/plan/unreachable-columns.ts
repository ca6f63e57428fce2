import { warning, type Warning } from "../../../diagnostics/warning.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { Model } from "../../../model/model.js";
import { withoutRelationships } from "../../shared/without-relationships.js";

/** MikroORM takes a question mark for a placeholder wherever it stands, even in quotes. */
export function isUnreachable(name: string): boolean {
  return name.includes("?");
}

const isReachable = ({ column }: Property): boolean => !isUnreachable(column.name);

function reachablePart(entity: Entity): Entity {
  const hasKey = entity.properties.every((property) => !property.primary || isReachable(property));
  return { ...entity, key: hasKey ? entity.key : [], properties: entity.properties.filter(isReachable) };
}

/** The model without the columns that no query of MikroORM's can name, and the relationships over them. */
export function withoutUnreachableColumns(model: Model): {
  readonly model: Model;
  readonly warnings: readonly Warning[];
} {
  const message =
    "MikroORM takes the question mark for a placeholder, so the column and any navigation over it are left out. Rename it in a view.";
  const warnings = model.entities.flatMap(({ tableId, properties }) =>
    properties
      .filter((one) => !isReachable(one))
      .map(({ column }) => warning("mikro-orm-unreachable-column", `${tableId}.${column.name}`, message)),
  );
  if (warnings.length === 0) return { model, warnings };
  const lost = model.relationships.filter(({ principal, dependent }) =>
    [...principal.columns, ...dependent.columns].some(isUnreachable),
  );
  const { entities, baseClasses, ...rest } = withoutRelationships(model, new Set(lost.map(({ id }) => id)));
  const bases = baseClasses.map((base) => ({ ...base, properties: base.properties.filter(isReachable) }));
  return { model: { ...rest, entities: entities.map(reachablePart), baseClasses: bases }, warnings };
}

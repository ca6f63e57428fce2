import type { Catalog } from "../catalog/catalog.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Entity } from "../model/entity.js";
import type { Model } from "../model/model.js";
import { advise } from "./advice/advise.js";
import type { InspectedEntity, Inspection } from "./inspection.js";

function describeEntity(entity: Entity): InspectedEntity {
  const parent = entity.inheritance?.parent ?? entity.baseClass;
  return {
    name: entity.name,
    table: entity.tableId,
    kind: entity.table.kind,
    readOnly: entity.readOnly,
    key: entity.key,
    ...(parent !== undefined && { parent }),
    properties: entity.properties.map(({ name, column, nullable }) => ({
      name,
      column: column.name,
      type: column.type.raw,
      nullable,
    })),
    accessors: entity.accessors.map((accessor) => ({
      name: accessor.name,
      targets: accessor.kind === "union" ? accessor.options.map(({ target }) => target) : [accessor.target],
    })),
  };
}

/** The model with advice on it. `warnings` are passed on as they are. */
export function describeModel(catalog: Catalog, model: Model, warnings: readonly Warning[]): Inspection {
  const reported = new Set(warnings.map(({ code, object }) => `${code} ${object}`));
  return {
    formatVersion: 1,
    database: model.database,
    entities: model.entities.map(describeEntity),
    relationships: model.relationships,
    advice: advise(catalog, model).filter(({ code, object }) => !reported.has(`${code} ${object}`)),
    warnings,
  };
}

import type { Catalog, Engine } from "../catalog/catalog.js";
import { isSameSet } from "../collections/sets.js";
import type { Warning } from "../diagnostics/warning.js";
import type { Entity, Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import { uniqueKeys } from "../normalize/tables/unique-keys.js";
import { adviceContext, keyProperties } from "./advice/advice-context.js";
import { advise } from "./advice/advise.js";
import type { Advice, InspectedEntity, Inspection } from "./inspection.js";

type TypeOf = (property: Property) => string;

function describeEntity(entity: Entity, engine: Engine, typeOf: TypeOf | undefined): InspectedEntity {
  const { table } = entity;
  const key = keyProperties(entity).map(({ column }) => column.name);
  const isSubclass = entity.inheritance?.strategy === "table-per-hierarchy" && entity.inheritance.parent;
  const otherKeys = (isSubclass ? [] : uniqueKeys(table, engine))
    .map(({ columns }) => columns)
    .filter((columns) => !isSameSet(columns, key));
  const parent = entity.inheritance?.parent ?? entity.baseClass;
  return {
    name: entity.name,
    table: entity.tableId,
    kind: entity.table.kind,
    readOnly: entity.readOnly,
    key: entity.key,
    ...(parent !== undefined && { parent }),
    ...(table.comment && { comment: table.comment }),
    ...(otherKeys.length > 0 && { uniqueKeys: otherKeys }),
    properties: entity.properties.map((property) => ({
      name: property.name,
      column: property.column.name,
      type: property.column.type.raw,
      nullable: property.nullable,
      ...(typeOf && { tsType: typeOf(property) }),
      ...(property.column.comment && { comment: property.column.comment }),
    })),
    accessors: entity.accessors.map((accessor) => ({
      name: accessor.name,
      targets: accessor.kind === "union" ? accessor.options.map(({ target }) => target) : [accessor.target],
    })),
  };
}

/** The model with advice on it. `warnings` are passed on as they are. */
export function describeModel(
  catalog: Catalog,
  model: Model,
  warnings: readonly Warning[],
  typeOf?: TypeOf,
  advice: readonly Advice[] = advise(adviceContext(catalog, model)),
): Inspection {
  const reported = new Set(warnings.map(({ code, object }) => `${code} ${object}`));
  return {
    formatVersion: 1,
    database: model.database,
    entities: model.entities.map((entity) => describeEntity(entity, catalog.engine, typeOf)),
    relationships: model.relationships,
    advice: advice.filter(({ code, object }) => !reported.has(`${code} ${object}`)),
    warnings,
  };
}

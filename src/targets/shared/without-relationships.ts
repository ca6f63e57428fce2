import type { Entity } from "../../model/entity.js";
import type { Model } from "../../model/model.js";
import type { Accessor, Navigation } from "../../model/navigation.js";
import { ModelIndex } from "./model-index.js";

/**
 * The model without the relationships, by id, that an ORM cannot express. Both sides go, and so does what
 * accessors took from them. The columns stay.
 */
export function withoutRelationships(model: Model, ids: ReadonlySet<string>): Model {
  if (ids.size === 0) return model;
  const index = new ModelIndex(model);
  const stays = (navigation: Navigation): boolean => !ids.has(navigation.relationship);

  function remainderOf(accessor: Accessor, entity: Entity): Accessor[] {
    if (accessor.kind === "union") {
      const options = accessor.options.filter(({ navigation }) =>
        stays(index.navigation(entity, navigation)),
      );
      return options.length === 0 ? [] : [{ ...accessor, options }];
    }
    const link = index.navigation(entity, accessor.path[0]);
    return stays(link) && stays(index.navigation(index.entity(link.target), accessor.path[1]))
      ? [accessor]
      : [];
  }

  return {
    ...model,
    relationships: model.relationships.filter(({ id }) => !ids.has(id)),
    entities: model.entities.map((entity) => ({
      ...entity,
      navigations: entity.navigations.filter(stays),
      accessors: entity.accessors.flatMap((accessor) => remainderOf(accessor, entity)),
    })),
  };
}

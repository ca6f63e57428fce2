import type { ForeignKey } from "../../catalog/table.js";
import type { Entity } from "../../model/entity.js";
import type { Navigation } from "../../model/navigation.js";
import { edgesOnCycles } from "../shared/edges-on-cycles.js";
import type { ModelIndex } from "../shared/model-index.js";
import { onlyPair } from "./association.js";

interface Constraint {
  readonly entity: Entity;
  readonly navigation: Navigation;
  readonly foreignKey: ForeignKey;
}

function constraintsOf(entity: Entity, index: ModelIndex): Constraint[] {
  const described = new Set<string>();
  return entity.navigations.flatMap((navigation): Constraint[] => {
    if (navigation.kind === "many-to-many") {
      // Each side describes its own key of the link table, and invents the other if no inverse does.
      const { near, far, linkEntity, inverse } = navigation;
      const isWhole = !linkEntity && inverse && far.foreignKey?.onDelete;
      return isWhole && near.foreignKey?.onDelete
        ? [{ entity, navigation, foreignKey: near.foreignKey }]
        : [];
    }
    const { owner, foreignKey } = navigation;
    const { column } = onlyPair(navigation);
    if (!owner || !foreignKey?.onDelete || described.has(column) || index.tableParent(entity)) return [];
    // An attribute holds one reference.
    described.add(column);
    return [{ entity, navigation, foreignKey }];
  });
}

/**
 * The navigations that describe a foreign key to Sequelize, each key once. None on a cycle of tables does, because
 * a cycle makes even a plain `sync()` alter every table.
 */
export function constrainedNavigations(index: ModelIndex): Map<Navigation, ForeignKey> {
  const constraints = index.model.entities.flatMap((entity) => constraintsOf(entity, index));
  const from = ({ entity }: Constraint): string => entity.tableId;
  const to = ({ navigation }: Constraint): string => index.entity(navigation.target).tableId;
  const edges = constraints.filter((one) => one.navigation.kind !== "many-to-many" && from(one) !== to(one));
  const cyclic = new Set(edgesOnCycles(edges, from, to));
  return new Map(
    constraints.filter((one) => !cyclic.has(one)).map((one) => [one.navigation, one.foreignKey]),
  );
}

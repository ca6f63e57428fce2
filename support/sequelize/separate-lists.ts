import type { Model, ModelStatic } from "sequelize";

/** A `separate` include inherits this flag from its parent query, and would then merge the keys (1, 11) and (11, 1). */
export function keepSeparateRows(model: ModelStatic<Model>): void {
  model.addHook(
    "beforeFind",
    (options: object) => void Object.assign(options, { hasMultiAssociation: false }),
  );
}

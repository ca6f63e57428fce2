import type { Model, ModelStatic } from "sequelize";

/** For a many-to-many by another key than the primary one. A `create` with `include` would link by the primary keys. */
export function refuseNestedLinks(model: ModelStatic<Model>, as: string): void {
  function check(row: Model): void {
    if ([row.dataValues[as] ?? []].flat().length === 0) return;
    throw new Error(
      `${model.name}.${as} cannot be created through an include. Create the rows, and then add them.`,
    );
  }
  model.addHook("beforeCreate", check);
  model.addHook("beforeBulkCreate", (rows: Model[]) => rows.forEach(check));
}

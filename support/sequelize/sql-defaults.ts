import { Utils, type Model, type ModelStatic } from "sequelize";

/** A default that the insert did not return is undefined until `reload`. Sequelize would leave its SQL on the object. */
export function clearSqlDefaults(model: ModelStatic<Model>): void {
  function clear({ dataValues }: Model): void {
    for (const name in dataValues)
      if (dataValues[name] instanceof Utils.Literal) dataValues[name] = undefined;
  }
  model.addHook("afterCreate", clear);
  model.addHook("afterBulkCreate", (rows: readonly Model[]) => rows.forEach(clear));
  model.addHook("afterUpsert", ([row]: [Model, unknown]) => clear(row));
}

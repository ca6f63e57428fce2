import type { Model, ModelStatic, Sequelize } from "sequelize";

/**
 * Sequelize ignores a change to a key, unless the key was 0, false or empty. `save` would then look the row up by
 * its new key, and write to the row that has it.
 */
export function refuseKeyChanges(sequelize: Sequelize): void {
  sequelize.removeHook("beforeUpdate", "refuseKeyChanges");
  sequelize.addHook("beforeUpdate", "refuseKeyChanges", (row: Model, options: object) => {
    const model = row.constructor as ModelStatic<Model>;
    // The model's own `update` has a `where`, and may change a key.
    for (const name of "where" in options ? [] : model.primaryKeyAttributes) {
      const old: unknown = row.previous(name as never);
      if ((old === 0 || old === false || old === "") && row.getDataValue(name) !== old) {
        throw new Error(
          `An instance cannot change its key. Use ${model.name}.update({ ${name} }, { where }).`,
        );
      }
    }
  });
}

import type { FindOptions, Model, Sequelize } from "sequelize";
import { classOf } from "./row-keys.js";

/** SQLite lets several rows have null in their key. `save` and `destroy` would then reach them all. */
export function refuseSharedNullKeys(sequelize: Sequelize): void {
  async function check(row: Model, { transaction = null, where: given }: FindOptions): Promise<void> {
    const model = classOf(row);
    const where = Object.fromEntries(
      model.primaryKeyAttributes.map((name) => [name, row.getDataValue(name)]),
    );
    // The model's own `update` and `destroy` have a `where`.
    if (given || !Object.values(where).includes(null)) return;
    if ((await model.unscoped().count({ where, transaction })) <= 1) return;
    throw new Error(
      `This ${model.name} has null in its key, as other rows do. Use ${model.name}.update or destroy with a condition.`,
    );
  }
  for (const event of ["beforeUpdate", "beforeDestroy"] as const) {
    sequelize.removeHook(event, "refuseSharedNullKeys");
    sequelize.addHook(event, "refuseSharedNullKeys", check);
  }
}

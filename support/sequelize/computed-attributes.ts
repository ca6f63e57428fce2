import { Op, type Model, type ModelStatic, type Transactionable, type WhereOptions } from "sequelize";

/** Reads what only the server writes, such as a trigger's column, by one more query after each write. */
export function readComputed(model: ModelStatic<Model>, names: string[]): void {
  const keyOf = (row: Model): string => JSON.stringify(row.where());
  async function read(written: readonly Model[], { transaction = null }: Transactionable): Promise<void> {
    const rows = written.filter((row) => !Object.values(row.where()).includes(undefined));
    const options = {
      attributes: [...model.primaryKeyAttributes, ...names],
      transaction,
      paranoid: false,
      useMaster: true,
    };
    // In batches, since SQLite limits the depth of an expression.
    while (rows.length > 0) {
      const batch = rows.splice(0, 500);
      const where = { [Op.or]: batch.map((row) => row.where() as WhereOptions) };
      const stored = new Map(
        (await model.unscoped().findAll({ ...options, where })).map((row) => [keyOf(row), row]),
      );
      for (const row of batch)
        for (const name of names) row.dataValues[name] = stored.get(keyOf(row))?.dataValues[name];
    }
  }
  model.addHook("afterSave", (row: Model, options: Transactionable) => read([row], options));
  model.addHook("afterUpsert", ([row]: [Model, unknown], options: Transactionable) => read([row], options));
  model.addHook("afterBulkCreate", read);
}

import { Op, type BulkCreateOptions, type Model, type ModelStatic, type WhereOptions } from "sequelize";

type Options = Pick<BulkCreateOptions, "transaction" | "ignoreDuplicates" | "updateOnDuplicate">;

/**
 * A new row that clashes with another in one of the `unique` lists of attributes is not stored under its own `key`.
 * After `upsert` its object gets the key of that other row. Otherwise it has none, and so refuses to be saved.
 */
export function followConflicts(model: ModelStatic<Model>, key: string, unique: string[][]): void {
  const textOf = (row: Model): string => JSON.stringify(row.dataValues[key] ?? null).toLowerCase();
  const find = (where: WhereOptions, { transaction = null }: Options): Promise<Model[]> =>
    model.unscoped().findAll({ attributes: [key], where, transaction, paranoid: false, useMaster: true });

  async function dropUnstored(rows: readonly Model[], options: Options): Promise<void> {
    if (!options.ignoreDuplicates && !options.updateOnDuplicate) return;
    const stored = await find({ [key]: rows.flatMap((row) => row.dataValues[key] ?? []) }, options);
    const keys = new Set(stored.map(textOf));
    for (const row of rows) if (!keys.has(textOf(row))) row.dataValues[key] = undefined;
  }

  async function findUpserted([row, isCreated]: [Model, boolean | null], options: Options): Promise<void> {
    const values = row.dataValues;
    if (isCreated && values[key] !== undefined) return;
    const clashes = [[key], ...unique]
      .filter((names) => names.every((name) => (values[name] ?? null) !== null))
      .map((names) => Object.fromEntries(names.map((name) => [name, values[name]])));
    const found = await find({ [Op.or]: clashes }, options);
    if (found.some((one) => textOf(one) === textOf(row))) return;
    values[key] = found.length === 1 ? found[0]?.dataValues[key] : undefined;
  }

  model.addHook("afterCreate", (row: Model, options: Options) => dropUnstored([row], options));
  model.addHook("afterBulkCreate", dropUnstored);
  model.addHook("afterUpsert", findUpserted);
}

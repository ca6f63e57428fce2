import { DataTypes, type Model, type ModelStatic } from "sequelize";

/** Stands in for the key that `init` insists on, until `makeReadOnly` takes it away. */
export const temporaryKey = { "temporary key": { type: DataTypes.VIRTUAL, primaryKey: true } };

/** For a view or a table without a key: refuses every write, and keeps `sync` from making it a table. */
export function makeReadOnly(model: ModelStatic<Model>): void {
  async function refuse(): Promise<never> {
    throw new Error(`${model.name} is read-only: it maps a view, or a table without a key.`);
  }
  model.removeAttribute("temporary key");
  for (const write of ["Create", "Update", "Destroy"] as const) {
    model.addHook(`before${write}`, refuse);
    model.addHook(`beforeBulk${write}`, refuse);
  }
  model.addHook("beforeUpsert", refuse);
  // These have no hook that could stop them.
  model.increment = refuse;
  Object.assign(model, { sync: async () => model });
}

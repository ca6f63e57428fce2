import type { Model, ModelStatic, Sequelize } from "sequelize";
import { keyText } from "./key-text.js";

function refusal({ name: model }: ModelStatic<Model>, name: string): Error {
  return new Error(`An instance cannot change its key. Use ${model}.update({ ${name} }, { where }).`);
}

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
      if ((old === 0 || old === false || old === "") && row.getDataValue(name) !== old)
        throw refusal(model, name);
    }
  });
}

/** Makes the models that are defined from now on throw where Sequelize would ignore a change to a key. */
export function refuseIgnoredKeys(sequelize: Sequelize): void {
  sequelize.removeHook("afterDefine", "refuseIgnoredKeys");
  sequelize.addHook("afterDefine", "refuseIgnoredKeys", (defined) => {
    const model = defined as ModelStatic<Model>;
    const usual = model.prototype.set as (this: Model, ...args: unknown[]) => Model;
    function set(this: Model, name: unknown, value: unknown, options?: { raw?: boolean }): Model {
      const isKey = typeof name === "string" && model.primaryKeyAttributes.includes(name);
      const old: unknown = isKey && !this.isNewRecord && !options?.raw && this.getDataValue(name);
      const given = old instanceof Date && typeof value === "string" ? new Date(value) : value;
      if (old && given !== undefined && keyText(given) !== keyText(old)) throw refusal(model, String(name));
      return usual.call(this, name, value, options);
    }
    Object.defineProperty(model.prototype, "set", { value: set, configurable: true, writable: true });
  });
}

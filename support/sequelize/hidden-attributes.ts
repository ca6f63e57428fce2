import type { Model, ModelStatic } from "sequelize";

/** Keeps these out of `toJSON`, also in an include. The default scope alone would leave them on a created row. */
export function hideAttributes(model: ModelStatic<Model>, names: string[]): void {
  const usual = model.prototype.get as (this: Model, ...args: unknown[]) => object;
  function get(this: Model, first?: string | { plain?: boolean }, second?: object): object {
    const values = usual.call(this, first, second);
    if (typeof first !== "object" || !first?.plain) return values;
    return Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)));
  }
  Object.defineProperty(model.prototype, "get", { value: get, configurable: true, writable: true });
}

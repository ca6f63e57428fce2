import { Op, type FindOptions, type HasMany, type Model, type ModelStatic } from "sequelize";
import { matches, sourceConditions, type Values } from "./conditions.js";
import { requireMethods } from "./internals.js";
import { byPrintedKey } from "./row-keys.js";

interface Guard {
  as: string;
  /** The attribute to join on. A row where it is null has no target. */
  key: string;
  /** What a row must hold to have a target at all. */
  source?: Values;
  /** What its target must hold. */
  target?: Values;
}

type Method = (this: Model, first?: object | null, second?: object) => Promise<unknown>;

/** Leaves a `separate` include empty for the rows that the association does not apply to. */
function guardLists(association: HasMany, key: string, applies: (row: Model) => boolean): void {
  const { get } = association as unknown as {
    get(rows: unknown, options?: object): Promise<Record<string, Model[]>>;
  };
  Object.assign(association, {
    async get(rows: Model | Model[], options?: object): Promise<object> {
      if (!Array.isArray(rows)) return get.call(association, rows, options);
      const found = await get.call(association, rows.filter(applies), options);
      const lists = rows.map((row) => (applies(row) && found[String(row.get(key))]) || []);
      return byPrintedKey(key, rows, lists);
    },
  });
}

/** Makes the methods of an association heed what Sequelize's own would overlook. */
export function guardAssociation(model: ModelStatic<Model>, { as, key, source, target }: Guard): void {
  const association = model.associations[as] as HasMany;
  requireMethods("guardAssociation", association, "get");
  if (source) sourceConditions.set(association, source);
  const applies = (row: Model): boolean =>
    (row.dataValues[key] ?? null) !== null && matches(row.dataValues, source ?? {});
  if (source && association.isMultiAssociation) guardLists(association, key, applies);
  const fields = [key, ...Object.keys(source ?? {})];
  const holdsKey = association.associationType === "BelongsTo";

  function guarded(kind: string, method: Method): Method {
    return async function (first, second) {
      if (holdsKey && kind === "create") return method.call(this, { ...first, ...target }, second);
      if (holdsKey && kind === "set") {
        if (first === null || first === undefined)
          return applies(this) ? method.call(this, null, second) : undefined;
        this.set(source ?? {});
        return method.call(this, first, { fields, ...second });
      }
      if (kind === "get") {
        if (!applies(this)) return association.isMultiAssociation ? [] : null;
        const where = { [Op.and]: [target ?? {}, (first as FindOptions | undefined)?.where ?? {}] };
        return method.call(this, { ...first, where });
      }
      if (applies(this)) return method.call(this, first, second);
      if (kind === "count") return 0;
      if (kind.startsWith("has")) return false;
      throw new Error(`This ${model.name} cannot have ${as}: check its ${fields.join(" and ")}.`);
    };
  }

  for (const [kind, name] of Object.entries(association.accessors)) {
    const method: Method | undefined = Object.getOwnPropertyDescriptor(model.prototype, name)?.value;
    if (method) Object.assign(model.prototype, { [name]: guarded(kind, method) });
  }
}

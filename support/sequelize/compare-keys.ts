// Has the database decide which rows an association joins. Sequelize's own methods compare keys with `===` or as
// text, and know only the first column of a primary key.
import { Model, Op, type Association, type FindOptions, type ModelStatic } from "sequelize";
import {
  anyOf,
  bareValue,
  byPrintedKey,
  classOf,
  keyOf,
  sameAsColumn,
  sameValue,
  without,
} from "./row-keys.js";
import { requireMethods } from "./internals.js";
import { keyText } from "./key-text.js";

type Options = FindOptions & { scope?: unknown; through?: object; save?: boolean; fields?: string[] };

/** What an association has but does not declare. A model's `getOrders` calls its `get`, and so on. */
interface Link extends Association {
  sourceKey: string;
  targetKey: string;
  otherKey: string;
  scope?: object;
  through: { model: ModelStatic<Model>; scope?: object };
  toInstanceArray(given: unknown): Model[];
  get(source: object, options?: Options): Promise<unknown>;
  has(source: Model, given: unknown, options?: Options): Promise<boolean>;
  set(source: Model, given: unknown, options?: Options): Promise<unknown>;
  add(source: Model, given: unknown, options?: Options): Promise<unknown>;
  remove(source: Model, given: unknown, options?: Options): Promise<unknown>;
}

type Joins = typeof sameValue;

/** Sequelize's own getter, with this condition on the far column. It asks the source for nothing else. */
function getWhere(link: Link, condition: unknown, options?: Options): Promise<unknown> {
  return (Object.getPrototypeOf(link) as Link).get.call(link, { get: () => condition }, options);
}

/** The rows of the association as they are stored, whatever the scope. */
async function linkedRows(link: Link, source: Model, options?: Options): Promise<Model[]> {
  return [(await link.get(source, { ...options, scope: false })) ?? []].flat() as Model[];
}

/** SQLite would store the null. */
function refuseToClearKey(
  { name, primaryKeyAttributes }: ModelStatic<Model>,
  attribute: string,
  value: unknown,
): void {
  if (value !== null || !primaryKeyAttributes.includes(attribute)) return;
  throw new Error(`${name}.${attribute} is in the key, so it cannot be cleared. Destroy the ${name}.`);
}

/** Sets a foreign key and saves. Sequelize would ignore that where it is a part of the primary key. */
async function point(row: Model, attribute: string, value: unknown, options?: Options): Promise<unknown> {
  const model = classOf(row);
  const isKey = !row.isNewRecord && model.primaryKeyAttributes.includes(attribute);
  if (isKey) refuseToClearKey(model, attribute, value);
  if (isKey && keyText(value) !== keyText(bareValue(row, attribute))) {
    if (options?.save === false)
      throw new Error(`${model.name}.${attribute} is in the key, so it must be saved at once.`);
    await model.unscoped().update({ [attribute]: value }, { ...options, where: anyOf([row]) });
    row.set({ [attribute]: value }, { raw: true });
  } else if (!isKey) {
    row.set(attribute, value);
  }
  return options?.save === false ? undefined : row.save(options);
}

function belongsTo(link: Link): Partial<Link> {
  const usual = Object.getPrototypeOf(link) as Link;
  return {
    get(source, options) {
      if (!(source instanceof Model)) return usual.get.call(link, source, options);
      // With a `where`, it does not go through `findByPk`, which refuses a Date.
      const key = { [Op.in]: [bareValue(source, link.foreignKey) ?? null] };
      return getWhere(link, key, { where: {}, ...options });
    },
    set(source, given, options) {
      const value = given instanceof Model ? bareValue(given, link.targetKey) : given;
      return point(source, link.foreignKey, value, { fields: [link.foreignKey], ...options });
    },
  };
}

function hasOne(link: Link, joins: Joins): Partial<Link> {
  const usual = Object.getPrototypeOf(link) as Link;
  return {
    get: (source, options) =>
      source instanceof Model
        ? getWhere(link, joins([source], link.sourceKey), options)
        : usual.get.call(link, source, options),
    async set(source, given, options) {
      const [row] = link.toInstanceArray(given ?? []);
      const [old] = await linkedRows(link, source, options);
      if (old && row && keyOf(old) === keyOf(row)) return null;
      if (old) await point(old, link.foreignKey, null, options);
      if (!row) return null;
      row.set({ ...link.scope });
      return point(row, link.foreignKey, bareValue(source, link.sourceKey), options);
    },
  };
}

/** For `separate: true`. One query serves all, unless a row spells its key otherwise than its owner does. */
async function loadLists(link: Link, joins: Joins, sources: Model[], options?: Options): Promise<Model[][]> {
  const load = (rows: Model[]): Promise<Model[]> =>
    getWhere(link, joins(rows, link.sourceKey), options) as Promise<Model[]>;
  const loadEach = (): Promise<Model[][]> => Promise.all(sources.map((source) => load([source])));
  // In a SQLite column with no type, 1 and '1' are two keys. A null is none, and needs no query of its own.
  const keys = sources.map((source): unknown => source.getDataValue(link.sourceKey) ?? undefined);
  const types = new Set(keys.filter((key) => key !== undefined).map((key) => typeof key));
  if (options?.limit || types.size > 1) return loadEach();
  const textOf = (row: Model, attribute: string): string => keyText(bareValue(row, attribute));
  const lists = new Map(sources.map((source): [string, Model[]] => [textOf(source, link.sourceKey), []]));
  for (const row of await load(sources)) {
    const list = lists.get(textOf(row, link.foreignKey));
    if (!list) return loadEach();
    list.push(row);
  }
  return sources.map((source) => lists.get(textOf(source, link.sourceKey)) ?? []);
}

function hasMany(link: Link, joins: Joins): Partial<Link> {
  async function update(
    rows: readonly Model[],
    values: Record<string, unknown>,
    options?: Options,
  ): Promise<void> {
    if (rows.length === 0) return;
    refuseToClearKey(link.target, link.foreignKey, values[link.foreignKey]);
    await link.target.unscoped().update(values, { ...options, where: anyOf(rows) });
  }
  return {
    get: async (source, options) =>
      Array.isArray(source)
        ? byPrintedKey(link.sourceKey, source, await loadLists(link, joins, source, options))
        : getWhere(link, joins([source as Model], link.sourceKey), options),
    async add(source, given, options) {
      const values = { [link.foreignKey]: bareValue(source, link.sourceKey), ...link.scope };
      await update(link.toInstanceArray(given ?? []), values, options);
      return source;
    },
    async remove(source, given, options) {
      const rows = await linkedRows(link, source, { ...options, where: anyOf(link.toInstanceArray(given)) });
      await update(rows, { [link.foreignKey]: null }, options);
      return source;
    },
    async set(source, given, options) {
      const rows = link.toInstanceArray(given ?? []);
      const kept = await linkedRows(link, source, { ...options, where: anyOf(rows) });
      await update(
        without(await linkedRows(link, source, options), kept),
        { [link.foreignKey]: null },
        options,
      );
      return link.add(source, without(rows, kept), options);
    },
  };
}

function belongsToMany(link: Link, joins: Joins): Partial<Link> {
  const usual = Object.getPrototypeOf(link) as Link;
  const { sourceKey, targetKey, through } = link;
  const rowsOf = (given: unknown): Model[] =>
    [given ?? []].flat().map((one) => (one instanceof Model ? one : link.target.build({ [targetKey]: one })));
  const among = (rows: Model[], options?: Options): Options => ({
    ...options,
    where: { [Op.and]: [{ [targetKey]: sameValue(rows, targetKey) }, options?.where ?? {}] },
  });
  const linksOf = (source: Model, rows: Model[]): Record<string, unknown> => ({
    [link.foreignKey]: joins([source], sourceKey),
    [link.otherKey]: joins(rows, targetKey),
    ...through.scope,
  });

  /** The rows that are not linked to the source. One that seems so may only be spelled otherwise. */
  async function unlinked(source: Model, rows: Model[], options?: Options): Promise<Model[]> {
    const textOf = (row: Model): string => keyText(row.getDataValue(targetKey));
    const others = new Map(rows.map((row) => [textOf(row), row]));
    const linked = await linkedRows(link, source, among(rows, options));
    const isExact = linked.map((row) => others.delete(textOf(row))).every(Boolean);
    for (const [text, row] of isExact ? [] : others) {
      if ((await linkedRows(link, source, among([row], options))).length > 0) others.delete(text);
    }
    return [...others.values()];
  }

  return {
    get: (source, options) => getWhere(link, joins([source as Model], sourceKey), options),
    has: async (source, given, options) => (await unlinked(source, rowsOf(given), options)).length === 0,
    async add(source, given, options) {
      const rows = rowsOf(given);
      const missing = await unlinked(source, rows, { ...options, through: {} });
      for (const row of rows.filter((one) => !missing.includes(one))) {
        const own: unknown = Reflect.get(row, through.model.name);
        const values = { ...options?.through, ...(own instanceof Model ? {} : (own as object)) };
        if (Object.keys(values).length === 0) continue;
        await through.model.update(values, { ...options, where: linksOf(source, [row]) });
      }
      return usual.add.call(link, source, missing, options);
    },
    remove: (source, given, options) =>
      through.model.destroy({ ...options, where: linksOf(source, rowsOf(given)) }),
    async set(source, given, options) {
      const reading = { ...options, through: {} };
      const kept = await linkedRows(link, source, among(rowsOf(given), reading));
      const obsolete = without(await linkedRows(link, source, reading), kept);
      if (obsolete.length > 0) await link.remove(source, obsolete, options);
      return link.add(source, given, options);
    },
  };
}

const methods: Record<string, (link: Link, joins: Joins) => Partial<Link>> = {
  BelongsTo: belongsTo,
  HasOne: hasOne,
  HasMany: hasMany,
  BelongsToMany: belongsToMany,
};

/** For an association whose keys are not one plain number. `mixedTypes` says that its columns differ in type or collation. */
export function compareKeysInSql(
  model: ModelStatic<Model>,
  { as, mixedTypes }: { as: string; mixedTypes?: boolean },
): void {
  const link = model.associations[as] as Link | undefined;
  if (!link) return;
  const listMethods = link.isMultiAssociation ? ["has", "add", "remove"] : [];
  requireMethods("compareKeysInSql", link, "get", "set", "toInstanceArray", ...listMethods);
  requireMethods("compareKeysInSql", model.sequelize?.getQueryInterface().queryGenerator, "selectQuery");
  Object.assign(link, methods[link.associationType]?.(link, mixedTypes ? sameAsColumn : sameValue));
}

import type { Model, ModelStatic } from "sequelize";
import { anyOf, keyOf, typeName } from "./row-keys.js";
import {
  copyStored,
  type InsertOptions,
  fillKey,
  insertsOf,
  isOpen,
  overrideInserts,
  readBack,
  rowOf,
  sequelizeOf,
  type Fields,
  type KeyDefaults,
} from "./inserts.js";

/** The database may store such a key otherwise than it was given: rounded, or with more digits. */
function mayBeAltered(model: ModelStatic<Model>, name: string): boolean {
  return /^(dec|date|time)/i.test(typeName(model, name));
}

/** Reads many rows back by one query. A row whose key was stored otherwise than it was given takes one of its own. */
async function readBackAll(
  model: ModelStatic<Model>,
  rows: readonly Model[],
  options: InsertOptions,
): Promise<void> {
  const { transaction = null, logging } = options;
  const query = {
    where: anyOf(rows),
    transaction,
    useMaster: true,
    ...(logging !== undefined && { logging }),
  };
  const found = new Map((await model.unscoped().findAll(query)).map((row) => [keyOf(row), row]));
  for (const row of rows) {
    const stored = found.get(keyOf(row));
    if (stored) copyStored(row, stored);
    else await readBack(row, options);
  }
}

/** Gives a created row the values that the database filled in, which MySQL and SQLite do not return. */
export function readBackDefaults(model: ModelStatic<Model>, keyDefaults: KeyDefaults = {}): void {
  const usual = insertsOf(sequelizeOf(model));
  const key = model.primaryKeyAttributes;
  const readsKey = key.some((name) => mayBeAltered(model, name));
  const isIncomplete = (row: Model): boolean =>
    readsKey || Object.keys(model.getAttributes()).some((name) => isOpen(row.dataValues[name]));
  overrideInserts("readBackDefaults", model, {
    async insert(row, table, fields, options) {
      await fillKey(row, fields, keyDefaults, options);
      const result = await usual.insert(row, table, fields, options);
      if (isIncomplete(row)) await readBack(row, options);
      return result;
    },
    async bulkInsert(table, records, options, attributes) {
      const rows = records.map((fields) => rowOf(model, fields));
      for (const [at, row] of rows.entries()) await fillKey(row, records[at] ?? {}, keyDefaults, options);
      const ids = await usual.bulkInsert(table, records, options, attributes);
      if (Array.isArray(ids)) rows.forEach((row, at) => Object.assign(row.dataValues, ids[at]));
      const hasKey = (row: Model): boolean => !key.some((name) => isOpen(row.dataValues[name] ?? undefined));
      const wanted = options.returning ? rows.filter((row) => hasKey(row) && isIncomplete(row)) : [];
      // In batches, to keep each statement short.
      while (wanted.length > 0) await readBackAll(model, wanted.splice(0, 1000), options);
      return rows.map((row): Fields => row.dataValues);
    },
  });
}

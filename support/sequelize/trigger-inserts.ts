// Inserts into tables where a trigger or a rule has a say in the key, or in where the row goes.
import { Utils, type Model, type ModelStatic } from "sequelize";
import {
  atomically,
  fieldOf,
  fillKey,
  insertsOf,
  isOpen,
  overrideInserts,
  readBack,
  rowOf,
  selectOne,
  sequelizeOf,
  type Fields,
  type InsertOptions,
  type Inserts,
  type KeyDefaults,
} from "./inserts.js";
import { requireMethods } from "./internals.js";

interface QueryGenerator {
  insertQuery(...args: unknown[]): { query: string; bind?: unknown[] };
  quoteIdentifier(name: string): string;
  quoteTable(table: unknown): string;
}

function generatorOf(model: ModelStatic<Model>): QueryGenerator {
  return sequelizeOf(model).getQueryInterface().queryGenerator as QueryGenerator;
}

function keyRequired(model: ModelStatic<Model>): Error {
  const key = model.primaryKeyAttributes.join(" and ");
  return new Error(
    `The database does not tell which key it gives a new ${model.name}. Give the ${key} that it will store, or insert with SQL (sequelize-key-required).`,
  );
}

function mayBeSkipped({ ignoreDuplicates, updateOnDuplicate }: InsertOptions): boolean {
  return Boolean(ignoreDuplicates || updateOnDuplicate);
}

/** Has `save` and `bulkCreate` give each row to `insert`. A `bulkCreate` still inserts all or none. */
function insertEachRowBy(safeguard: string, model: ModelStatic<Model>, insert: Inserts["insert"]): void {
  requireMethods(safeguard, generatorOf(model), "insertQuery", "quoteIdentifier", "quoteTable");
  // From what `bulkInsert` returns, Sequelize would not take a key that replaces the given one.
  const batches = new WeakMap<object, Model[]>();
  model.addHook("beforeBulkCreate", (rows: Model[], options: object) => void batches.set(options, rows));
  const bulkInsert: Inserts["bulkInsert"] = (table, records, given) =>
    atomically(sequelizeOf(model), given, async (options) => {
      const stored: Fields[] = [];
      for (const [at, fields] of records.entries()) {
        const row = batches.get(given)?.[at] ?? rowOf(model, fields);
        await insert(row, table, fields, options);
        stored.push(row.dataValues);
      }
      return stored;
    });
  overrideInserts(safeguard, model, { insert, bulkInsert });
}

/** MariaDB: asks for the key with `RETURNING`, which Sequelize does not know it to have. */
export function returnKeys(model: ModelStatic<Model>): void {
  const generator = generatorOf(model);
  const key = model.primaryKeyAttributes.map(
    (name) => `${generator.quoteIdentifier(fieldOf(model, name))} AS ${generator.quoteIdentifier(name)}`,
  );
  insertEachRowBy("returnKeys", model, async (row, table, fields, options) => {
    const { query, bind } = generator.insertQuery(table, fields, model.getAttributes(), { ...options });
    const statement = { query: query.replace(/;$/, () => ` RETURNING ${key.join(", ")};`), bind };
    const stored = await selectOne(row.sequelize, statement, options);
    Object.assign(row.dataValues, stored);
    await readBack(row, options);
    return [row, stored ? 1 : 0];
  });
}

/** MySQL: undoes an insert whose row is not under the key that the object has. */
export function verifyKeys(model: ModelStatic<Model>, keyDefaults: KeyDefaults = {}): void {
  const sequelize = sequelizeOf(model);
  insertEachRowBy("verifyKeys", model, async (row, table, fields, given) => {
    await fillKey(row, fields, keyDefaults, given);
    if (model.primaryKeyAttributes.some((name) => isOpen(row.dataValues[name]))) throw keyRequired(model);
    return atomically(sequelize, given, async (options) => {
      const result = await insertsOf(sequelize).insert(row, table, fields, options);
      if (!(await readBack(row, options)) && !mayBeSkipped(options)) throw keyRequired(model);
      return result;
    });
  });
}

/** The SQL for the value that the insert drew from a sequence, if it left this attribute to one. */
function lastDrawn(row: Model, name: string, table: unknown): string | undefined {
  const model = row.constructor as ModelStatic<Model>;
  const value: unknown = row.dataValues[name] ?? null;
  if (value instanceof Utils.Literal) {
    const sql = String(value.val);
    return sql.startsWith("nextval(") ? sql.replace("nextval", "currval") : undefined;
  }
  if (value !== null || !model.getAttributes()[name]?.autoIncrement) return undefined;
  const names = [generatorOf(model).quoteTable(table), fieldOf(model, name)];
  return `currval(pg_get_serial_sequence(${names.map((one) => row.sequelize.escape(one)).join(", ")}))`;
}

/** PostgreSQL: `RETURNING` gives nothing for a row that went to another table, so it is looked up by its key. */
export function findRoutedRows(model: ModelStatic<Model>): void {
  const sequelize = sequelizeOf(model);
  insertEachRowBy("findRoutedRows", model, (row, table, fields, given) =>
    atomically(sequelize, given, async (options) => {
      // A rule may draw a number of its own, so a sequence is asked afterwards.
      const drawn = model.primaryKeyAttributes.filter((name) => lastDrawn(row, name, table));
      await fillKey(row, fields, {}, options, drawn);
      const plain = { ...options, returning: false };
      await selectOne(
        sequelize,
        generatorOf(model).insertQuery(table, fields, model.getAttributes(), plain),
        options,
      );
      for (const name of drawn) {
        row.dataValues[name] = (
          await selectOne(sequelize, `SELECT ${lastDrawn(row, name, table)} AS id`, options)
        )?.id;
      }
      if (!(await readBack(row, options)) && !mayBeSkipped(options)) throw keyRequired(model);
      return [row, 1];
    }),
  );
}

/**
 * SQL Server: sends each row of a `bulkCreate` as `create` would, since one statement for all heeds neither triggers
 * nor column types. `OUTPUT` shows the row as it was before an INSTEAD OF trigger, so under one the key is checked,
 * and a row that is not found under it loses the key and cannot be saved again.
 */
export function insertRowByRow(model: ModelStatic<Model>, { checksKey = false } = {}): void {
  insertEachRowBy("insertRowByRow", model, async (row, table, fields, options) => {
    const result = await insertsOf(row.sequelize).insert(row, table, fields, options);
    if (checksKey && !(await readBack(row, options))) {
      for (const name of model.primaryKeyAttributes)
        row.dataValues[name] = fields[fieldOf(model, name)] = undefined;
    }
    return result;
  });
}

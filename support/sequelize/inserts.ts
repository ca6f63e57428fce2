// The steps by which a created row gets what the database stored, where the INSERT itself does not return it.
import { QueryTypes, Utils, type Model, type ModelStatic, type Sequelize, type Transaction } from "sequelize";
import { requireMethods } from "./internals.js";

/** Values by column, as Sequelize hands them to its query interface. */
export type Fields = Record<string, unknown>;

/** The SQL of the defaults of a key, by attribute. */
export type KeyDefaults = Readonly<Record<string, string>>;

export interface InsertOptions {
  model?: ModelStatic<Model>;
  transaction?: Transaction | null;
  logging?: boolean | ((sql: string) => void);
  returning?: unknown;
  ignoreDuplicates?: boolean;
  updateOnDuplicate?: unknown;
}

/** The two methods of the query interface through which `save` and `bulkCreate` insert. */
export interface Inserts {
  insert(row: Model, table: unknown, fields: Fields, options: InsertOptions): Promise<unknown>;
  bulkInsert(
    table: unknown,
    records: Fields[],
    options: InsertOptions,
    attributes: unknown,
  ): Promise<unknown>;
}

export function sequelizeOf({ name, sequelize }: ModelStatic<Model>): Sequelize {
  if (!sequelize) throw new Error(`${name} is not initialised.`);
  return sequelize;
}

export function insertsOf(sequelize: Sequelize): Inserts {
  return sequelize.getQueryInterface() as unknown as Inserts;
}

export function fieldOf(model: ModelStatic<Model>, attribute: string): string {
  return model.getAttributes()[attribute]?.field ?? attribute;
}

/** Changes how this one model inserts. Unlike a hook, this also holds in `bulkCreate` and under `hooks: false`. */
export function overrideInserts(
  safeguard: string,
  model: ModelStatic<Model>,
  overrides: Partial<Inserts>,
): void {
  requireMethods(safeguard, Reflect.get(model, "queryInterface"), "insert", "bulkInsert");
  const value: unknown = Object.assign(Object.create(insertsOf(sequelizeOf(model))), overrides);
  Object.defineProperty(model, "queryInterface", { value, configurable: true });
}

/** The first row of a statement that belongs to an insert, and so goes to the same server. */
export function selectOne(
  sequelize: Sequelize,
  sql: string | { query: string; bind?: unknown[] },
  { transaction = null, logging }: InsertOptions,
): Promise<Fields | null> {
  const options = { transaction, useMaster: true, ...(logging !== undefined && { logging }) };
  return sequelize.query<Fields>(sql as string, { ...options, type: QueryTypes.SELECT, plain: true });
}

/** Runs `work` in a transaction, or in a savepoint of the one that there is. */
export async function atomically<Result>(
  sequelize: Sequelize,
  options: InsertOptions,
  work: (options: InsertOptions) => Promise<Result>,
): Promise<Result> {
  const transaction = await sequelize.transaction({ transaction: options.transaction ?? null });
  const result = await work({ ...options, transaction }).catch(async (error: unknown) => {
    await transaction.rollback();
    throw error;
  });
  await transaction.commit();
  return result;
}

export function rowOf(model: ModelStatic<Model>, fields: Fields): Model {
  const names = Object.keys(model.getAttributes());
  const values = Object.fromEntries(names.map((name) => [name, fields[fieldOf(model, name)]]));
  return model.build(values, { raw: true, isNewRecord: false });
}

/** Whether the value is left to the database. */
export function isOpen(value: unknown): boolean {
  return value === undefined || value instanceof Utils.Literal;
}

/** Works out the defaults of the key before the insert, so that the row can be found again. */
export async function fillKey(
  row: Model,
  fields: Fields,
  defaults: KeyDefaults,
  options: InsertOptions,
  skipped: readonly string[] = [],
): Promise<void> {
  const model = row.constructor as ModelStatic<Model>;
  for (const name of model.primaryKeyAttributes) {
    const value = fields[fieldOf(model, name)] ?? undefined;
    const sql = value instanceof Utils.Literal ? value.val : value === undefined && defaults[name];
    if (!sql || sql === "DEFAULT" || skipped.includes(name)) continue;
    const result = await selectOne(row.sequelize, `SELECT ${sql} AS id`, options);
    row.dataValues[name] = fields[fieldOf(model, name)] = result?.id;
  }
}

/** The key, and the attributes that were left to the database. */
function namesToRead(row: Model): string[] {
  const model = row.constructor as ModelStatic<Model>;
  return Object.keys(model.getAttributes()).filter(
    (name) => model.primaryKeyAttributes.includes(name) || isOpen(row.dataValues[name]),
  );
}

export function copyStored(row: Model, stored: Model): void {
  for (const name of namesToRead(row)) row.dataValues[name] = stored.dataValues[name];
}

/** Reads the key as it was stored, and what was left to the database. Returns whether the row was found. */
export async function readBack(row: Model, { transaction = null, logging }: InsertOptions): Promise<boolean> {
  const model = row.constructor as ModelStatic<Model>;
  if (model.primaryKeyAttributes.some((name) => isOpen(row.dataValues[name]))) return false;
  const query = { attributes: namesToRead(row), where: row.where() as never, transaction, useMaster: true };
  const stored = await model.unscoped().findOne({ ...query, ...(logging !== undefined && { logging }) });
  if (stored) copyStored(row, stored);
  return stored !== null;
}

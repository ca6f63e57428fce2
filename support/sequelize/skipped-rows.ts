import { Utils, type Model, type ModelStatic, type Sequelize } from "sequelize";
import { requireMethods } from "./internals.js";

type Fields = Record<string, unknown>;

interface BulkOptions {
  model?: ModelStatic<Model>;
}

/** The method of the query interface through which `bulkCreate` inserts. */
interface BulkInserts {
  bulkInsert(
    table: unknown,
    records: Fields[],
    options?: BulkOptions,
    attributes?: unknown,
  ): Promise<unknown>;
}

/**
 * PostgreSQL returns only the rows that it inserted, and `bulkCreate` hands them to its objects by position. After a
 * skipped row, each object would get the key of another. Here it gets none, and so refuses to be saved.
 */
export function guardSkippedRows(sequelize: Sequelize): void {
  const own = sequelize.getQueryInterface() as unknown as BulkInserts;
  const usual = Object.getPrototypeOf(own) as BulkInserts;
  requireMethods("guardSkippedRows", usual, "bulkInsert");
  own.bulkInsert = async (table, records, options, attributes) => {
    const stored = await usual.bulkInsert.call(own, table, records, options, attributes);
    // A migration or a seeder calls this too, without a model.
    if (!options?.model || !Array.isArray(stored) || stored.length === records.length) return stored;
    const key = Object.values(options.model.getAttributes()).filter(({ primaryKey }) => primaryKey);
    return records.map((fields) => {
      const open = key.filter(
        ({ field = "" }) => (fields[field] ?? null) === null || fields[field] instanceof Utils.Literal,
      );
      return Object.fromEntries(open.map(({ field }) => [field, undefined]));
    });
  };
}

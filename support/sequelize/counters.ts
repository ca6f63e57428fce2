import { QueryTypes, type Model, type ModelStatic, type Sequelize } from "sequelize";
import { fieldOf, insertsOf, selectOne, type Fields, type InsertOptions, type Inserts } from "./inserts.js";
import { requireMethods } from "./internals.js";
import { isAmong } from "./queries.js";

/** As the driver reads an integer: a string only where a number would lose digits. */
function asValue(id: bigint): number | string {
  return Number.isSafeInteger(Number(id)) ? Number(id) : String(id);
}

/** The id that the driver reported, which mysql2 takes for signed and sqlite3 rounds. */
async function exactId(sequelize: Sequelize, id: unknown, options: InsertOptions): Promise<bigint> {
  const reported = BigInt(id as number | string);
  if (sequelize.getDialect() !== "sqlite") return BigInt.asUintN(64, reported);
  if (Number.isSafeInteger(id)) return reported;
  const last = await selectOne(sequelize, "SELECT CAST(last_insert_rowid() AS TEXT) AS id", options);
  return BigInt(last?.id as string);
}

/**
 * Gives created rows their auto-increment values on MySQL and SQLite. `bulkCreate` would count on from one id as a
 * JavaScript number, through rows that have their own id or were skipped, and so hand out the ids of other rows.
 */
export function numberCreatedRows(sequelize: Sequelize, only?: ModelStatic<Model>[]): void {
  const own = insertsOf(sequelize);
  const usual = Object.getPrototypeOf(own) as Inserts;
  const isSqlite = sequelize.getDialect() === "sqlite";
  if (!["sqlite", "mysql", "mariadb"].includes(sequelize.getDialect())) return;
  const isCounted = (value: unknown): boolean => (value ?? null) === null || (!isSqlite && value === 0);
  requireMethods("numberCreatedRows", usual, "insert", "bulkInsert");
  requireMethods("numberCreatedRows", sequelize.getQueryInterface().queryGenerator, "bulkInsertQuery");

  function counterOf(model: ModelStatic<Model> | undefined): string | undefined {
    if (!model || !isAmong(model, only)) return undefined;
    return Object.entries(model.getAttributes()).find(([, { autoIncrement }]) => autoIncrement)?.[0];
  }

  own.insert = async (row, table, fields, options) => {
    const model = row?.constructor as ModelStatic<Model>;
    const counter = counterOf(model);
    const result = await usual.insert.call(own, row, table, fields, options);
    if (counter && isCounted(fields[fieldOf(model, counter)]) && row.dataValues[counter]) {
      row.dataValues[counter] = asValue(await exactId(sequelize, row.dataValues[counter], options));
    }
    return result;
  };

  own.bulkInsert = async (table, records, given, attributes) => {
    // A migration or a seeder calls this too, without a model.
    const { model, ...options } = given ?? {};
    const counter = counterOf(model);
    if (!model || !counter) return usual.bulkInsert.call(own, table, records, given, attributes);
    const counted = new Set(records.filter((fields) => isCounted(fields[fieldOf(model, counter)])));
    // With the counted rows last, their ids follow one another. Without the model, Sequelize does not count.
    const ordered = [...records.filter((fields) => !counted.has(fields)), ...counted];
    const generator = sequelize.getQueryInterface().queryGenerator as {
      bulkInsertQuery(...args: Parameters<Inserts["bulkInsert"]>): string;
    };
    const sql = generator.bulkInsertQuery(table, ordered, options, attributes);
    const [id, inserted] = await sequelize.query(sql, { ...(options as object), type: QueryTypes.INSERT });
    // Without a key, a row refuses to be saved.
    if (counted.size === 0 || options.updateOnDuplicate || inserted !== records.length) {
      return records.map((fields): Fields => (counted.has(fields) ? { [counter]: undefined } : {}));
    }
    const setting =
      isSqlite || counted.size === 1
        ? null
        : await selectOne(sequelize, "SELECT @@auto_increment_increment AS step", options);
    const step = BigInt((setting?.step as number | undefined) ?? 1);
    // SQLite reports the last id, and MySQL the first.
    let next = (await exactId(sequelize, id, options)) - (isSqlite ? BigInt(counted.size) : step);
    return records.map((fields): Fields =>
      counted.has(fields) ? { [counter]: asValue((next += step)) } : {},
    );
  };
}

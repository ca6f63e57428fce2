import {
  wrap,
  type Configuration,
  type EntityMetadata,
  type EntityProperty,
  type Platform,
} from "@mikro-orm/core";
import { batchInserts as splitBatches } from "./batch-inserts.js";
import {
  refusal,
  subscribe,
  type Correction,
  type DriverClass,
  type EntityRef,
  type InsertResult,
  type QueryOptions,
  type Row,
  type SqlDriver,
} from "./correction.js";

/** MySQL's driver counts on from the first id of a batch as a double, or as text. */
async function exactIds(driver: SqlDriver, column: string, count: number, ctx?: object): Promise<Row[]> {
  const sql = "select last_insert_id() as id, @@auto_increment_increment as step";
  const { id, step } = (await driver.execute(sql, [], "get", ctx)) as { id: string; step: number };
  return Array.from({ length: count }, (_, at) => ({
    [column]: String(BigInt(id) + BigInt(at) * BigInt(step)),
  }));
}

/** MySQL's `auto_increment` key, which the server does not return with the row. */
function countedKey(meta: EntityMetadata, platform: Platform): EntityProperty | undefined {
  const isReturned = platform.usesReturningStatement();
  return isReturned || meta.compositePK ? undefined : meta.getPrimaryProps().find((key) => key.autoincrement);
}

function roundingRefusal({ className }: EntityMetadata): Error {
  return refusal(`MikroORM would round the key of the new ${className}.`);
}

function isRounded(id: unknown): boolean {
  return Number(id) > Number.MAX_SAFE_INTEGER;
}

function withExactIds(Driver: DriverClass): DriverClass {
  return class extends Driver {
    override async nativeInsertMany(
      entity: EntityRef,
      rows: Row[],
      options: QueryOptions = {},
    ): Promise<InsertResult> {
      const key = countedKey(this.getMetadata().get(entity), this.getPlatform());
      if (!options.ctx && key?.runtimeType === "bigint") {
        return this.getConnection().transactional((ctx) =>
          this.nativeInsertMany(entity, rows, { ...options, ctx }),
        );
      }
      const result = await super.nativeInsertMany(entity, rows, options);
      const column = key?.fieldNames[0] ?? "";
      if (key && rows[0]?.[key.name] == null && isRounded(result.rows?.at(-1)?.[column])) {
        result.rows = await exactIds(this, column, rows.length, options.ctx);
        result.insertId = result.rows[0]?.[column];
      }
      return result;
    }
  };
}

function refuseRoundedIds(config: Configuration): void {
  const checked = new Set<EntityMetadata>();
  subscribe(config, {
    async beforeCreate({ meta, entity, em }) {
      const key = countedKey(meta, em.getPlatform());
      if (key?.runtimeType !== "bigint" || entity[key.name] != null || checked.has(meta)) return;
      const sql =
        "select auto_increment as id from information_schema.tables where table_schema = coalesce(?, database()) and table_name = ?";
      const next = await em
        .getConnection()
        .execute<Row>(sql, [meta.schema ?? null, meta.tableName], "get", em.getTransactionContext());
      if (isRounded((next as Row | undefined)?.["id"])) throw roundingRefusal(meta);
      checked.add(meta);
    },
    // The counter may have jumped since.
    afterCreate({ meta, entity, em }) {
      if (countedKey(meta, em.getPlatform()) && isRounded(wrap(entity, true).__pk))
        throw roundingRefusal(meta);
    },
  });
}

/** Gives each new row its own key, however large that is and whichever rows of the flush bring one. */
export const batchInserts: Correction = {
  replaces: splitBatches.replaces,
  extend: (Driver) => splitBatches.extend(withExactIds(Driver)),
  guard(config) {
    splitBatches.guard?.(config);
    refuseRoundedIds(config);
  },
};

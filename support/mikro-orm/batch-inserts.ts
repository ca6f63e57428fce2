import {
  ChangeSetType,
  wrap,
  type ChangeSet,
  type EntityMetadata,
  type EntityProperty,
  type Platform,
  type FlushEventArgs,
} from "@mikro-orm/core";
import {
  refusal,
  subscribe,
  type Correction,
  type EntityRef,
  type InsertResult,
  type QueryOptions,
  type Row,
  type SqlDriver,
} from "./correction.js";

/** Which of these properties the row leaves to the database. */
function shapeOf(row: Row, names: readonly string[]): string {
  return names.filter((name) => row[name] == null).join();
}

/** The rows in their order, cut wherever one gives another part of its key than the one before. */
function runsOf(rows: readonly Row[], { primaryKeys }: EntityMetadata): Row[][] {
  const runs: Row[][] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run?.[0] && shapeOf(run[0], primaryKeys) === shapeOf(row, primaryKeys)) run.push(row);
    else runs.push([row]);
  }
  return runs;
}

export function joinResults(results: readonly InsertResult[]): InsertResult {
  return {
    ...results[0],
    affectedRows: results.reduce((sum, { affectedRows }) => sum + affectedRows, 0),
    rows: results.flatMap(({ rows }) => rows ?? []),
  };
}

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
  const isReturned = platform.usesReturningStatement() || platform.usesOutputStatement();
  return isReturned || meta.compositePK ? undefined : meta.getPrimaryProps().find((key) => key.autoincrement);
}

function roundingRefusal({ className }: EntityMetadata): Error {
  return refusal(`MikroORM would round the key of the new ${className}.`);
}

function isRounded(id: unknown): boolean {
  return Number(id) > Number.MAX_SAFE_INTEGER;
}

function refuseMixedBatches({ em, uow }: FlushEventArgs): void {
  const platform = em.getPlatform();
  if (!em.config.get("useBatchInserts", platform.usesBatchInserts())) return;
  const shapes = new Map<EntityMetadata, string>();
  for (const { type, meta, payload } of uow.getChangeSets() as ChangeSet<Row>[]) {
    if (type !== ChangeSetType.CREATE) continue;
    // SQLite has no `default` in a list of values, so a row that leaves a column out would get null.
    const defaults = platform.usesDefaultKeyword()
      ? []
      : meta.root.props.filter((one) => one.defaultRaw && one.default === undefined);
    const shape = shapeOf(payload, [...meta.primaryKeys, ...defaults.map(({ name }) => name)]);
    if ((shapes.get(meta.root) ?? shape) !== shape) {
      throw refusal(
        `MikroORM would mix up new ${meta.className} rows that leave different columns to the database.`,
      );
    }
    shapes.set(meta.root, shape);
  }
}

/** Gives each new row its own key, however large that is and whichever rows of the flush bring one. */
export const batchInserts: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override async nativeInsertMany(
        entity: EntityRef,
        rows: Row[],
        options: QueryOptions = {},
      ): Promise<InsertResult> {
        const meta = this.getMetadata().get(entity);
        const runs = runsOf(rows, meta);
        const key = countedKey(meta, this.getPlatform());
        if (!options.ctx && (runs.length > 1 || key?.runtimeType === "bigint")) {
          return this.getConnection().transactional((ctx) =>
            this.nativeInsertMany(entity, rows, { ...options, ctx }),
          );
        }
        const results: InsertResult[] = [];
        for (const run of runs) {
          const result = await super.nativeInsertMany(entity, run, options);
          const column = key?.fieldNames[0] ?? "";
          if (key && run[0]?.[key.name] == null && isRounded(result.rows?.at(-1)?.[column])) {
            result.rows = await exactIds(this, column, run.length, options.ctx);
            result.insertId = result.rows[0]?.[column];
          }
          results.push({ ...result, rows: run.map((_, at) => result.rows?.[at] ?? {}) });
        }
        return joinResults(results);
      }
    },

  guard(config) {
    const checked = new Set<EntityMetadata>();
    subscribe(config, {
      onFlush: refuseMixedBatches,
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
  },
};

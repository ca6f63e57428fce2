import { ChangeSetType, type ChangeSet, type EntityMetadata, type FlushEventArgs } from "@mikro-orm/core";
import {
  joinResults,
  refusal,
  subscribe,
  type Correction,
  type EntityRef,
  type InsertResult,
  type QueryOptions,
  type Row,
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

/** Gives each new row its own key, whichever rows of the flush bring one. */
export const batchInserts: Correction = {
  replaces: { driver: ["nativeInsertMany"] },
  extend: (Driver) =>
    class extends Driver {
      override async nativeInsertMany(
        entity: EntityRef,
        rows: Row[],
        options: QueryOptions = {},
      ): Promise<InsertResult> {
        const runs = runsOf(rows, this.getMetadata().get(entity));
        if (!options.ctx && runs.length > 1) {
          return this.getConnection().transactional((ctx) =>
            this.nativeInsertMany(entity, rows, { ...options, ctx }),
          );
        }
        const results: InsertResult[] = [];
        for (const run of runs) {
          const result = await super.nativeInsertMany(entity, run, options);
          results.push({ ...result, rows: run.map((_, at) => result.rows?.[at] ?? {}) });
        }
        return joinResults(results);
      }
    },
  guard: (config) => subscribe(config, { onFlush: refuseMixedBatches }),
};

// Gives a new object the key and the values that were stored, so that a second save updates its row.
import {
  InsertQueryBuilder,
  type EntityMetadata,
  type InsertResult,
  type ObjectLiteral,
  type QueryRunner,
} from "typeorm";
import type { Column, Corrections, Mapping } from "./correct.js";

function readBack(entity: EntityMetadata, names: readonly string[]): void {
  const usual = entity.getInsertionReturningColumns();
  const more = entity.columns.filter((one) => names.includes(one.propertyName) && !usual.includes(one));
  entity.getInsertionReturningColumns = () => [...usual, ...more];
}

/** MySQL would round a time, and the row could then not be found by the time that was given. */
function fitTime(row: ObjectLiteral, column: Column): void {
  const value = column.getEntityValue(row);
  const step = 10 ** Math.max(3 - (column.precision ?? 0), 0);
  if (!(value instanceof Date) || !(value.getTime() % step)) return;
  column.setEntityValue(row, new Date(Math.floor(value.getTime() / step) * step));
}

/** Gives the row each part of its key that the insert could not return. */
async function fillKey(
  row: ObjectLiteral,
  entity: EntityMetadata,
  { keyDefaults = {} }: Corrections,
  runner: QueryRunner,
): Promise<void> {
  const { driver } = runner.connection;
  for (const column of entity.primaryColumns) {
    if (driver.options.type === "mysql") fitTime(row, column);
    const sql = keyDefaults[column.propertyName];
    if (sql === undefined || column.getEntityValue(row) !== undefined) continue;
    const [{ filled }] = await runner.query(`SELECT ${sql} AS filled`);
    column.setEntityValue(row, driver.prepareHydratedValue(filled, column));
  }
}

/** Reads each new row through its table, which also shows the rows of the tables that inherit from it. */
async function reload(
  rows: readonly ObjectLiteral[],
  entity: EntityMetadata,
  runner: QueryRunner,
  result: InsertResult,
): Promise<void> {
  for (const row of rows) {
    const id = entity.getEntityIdMap(row) as ObjectLiteral;
    const builder = runner.manager.createQueryBuilder(entity.target, "row").setOption("create-pojo");
    const stored = (await builder.whereInIds(id).getOne()) ?? id;
    runner.manager.merge(entity.target, row, stored);
    result.identifiers.push(id);
    result.generatedMaps.push(stored);
  }
}

export function readInsertedRows({ entities, extendSelects }: Mapping): void {
  for (const [entity, corrections] of entities) {
    if (corrections.readBack) readBack(entity, corrections.readBack);
    for (const column of corrections.routesInserts ? entity.primaryColumns : []) {
      // TypeORM would leave the key that was drawn out of the insert.
      if (column.generationStrategy === "increment") column.generationStrategy = "identity" as never;
    }
  }

  class Inserts extends InsertQueryBuilder<ObjectLiteral> {
    override async execute(): Promise<InsertResult> {
      const { mainAlias, updateEntity } = this.expressionMap;
      const corrections = mainAlias?.hasMetadata ? entities.get(mainAlias.metadata) : undefined;
      if (!mainAlias || !corrections || !updateEntity) return super.execute();
      const { metadata } = mainAlias;
      const rows = this.getValueSets();
      const given = this.queryRunner;
      const runner = (this.queryRunner = this.obtainQueryRunner());
      try {
        for (const row of rows) await fillKey(row, metadata, corrections, runner);
        if (!corrections.routesInserts) return await super.execute();
        if (!rows.every((row) => metadata.getEntityIdMap(row))) {
          throw new Error(
            `Set the key of a new ${metadata.name}, or insert it with SQL (typeorm-unreturned-key).`,
          );
        }
        // RETURNING would give no row, or be refused.
        this.updateEntity(false);
        const result = await super.execute();
        await reload(rows, metadata, runner, result);
        return result;
      } finally {
        this.updateEntity(true);
        this.queryRunner = given;
        if (runner !== given) await runner.release();
      }
    }
  }

  extendSelects(
    (Base) =>
      class extends Base {
        override insert(): InsertQueryBuilder<ObjectLiteral> {
          return new Inserts(super.insert());
        }
      },
  );
}

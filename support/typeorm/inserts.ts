// Gives a new object the key and the values that were stored, so that a second save updates its row.
import {
  InsertQueryBuilder,
  type EntityMetadata,
  type InsertResult,
  type ObjectLiteral,
  type QueryRunner,
} from "typeorm";
import { original, overriding, type Column, type Corrections, type Mapping } from "./correct.js";

function readBack(entity: EntityMetadata, names: readonly string[]): void {
  const usual = original(entity, "getInsertionReturningColumns")();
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

/** Gives the row each part of its key that the insert could not return, and says which those are. */
async function fillKey(
  row: ObjectLiteral,
  entity: EntityMetadata,
  { keyDefaults = {} }: Corrections,
  runner: QueryRunner,
): Promise<string[]> {
  const { driver } = runner.connection;
  const drawn: string[] = [];
  for (const column of entity.primaryColumns) {
    if (driver.options.type === "mysql") fitTime(row, column);
    const sql = keyDefaults[column.propertyName];
    if (sql === undefined || column.getEntityValue(row) !== undefined) continue;
    const [{ filled }] = await runner.query(`SELECT ${sql} AS filled`);
    column.setEntityValue(row, driver.prepareHydratedValue(filled, column));
    drawn.push(column.propertyName);
  }
  return drawn;
}

/**
 * Reads each new row through its table, which also shows the rows of the tables that inherit from it. After a
 * conflict no row has the key that was drawn, so the object loses it again.
 */
async function reload(
  rows: readonly ObjectLiteral[],
  drawn: readonly (readonly string[])[],
  entity: EntityMetadata,
  runner: QueryRunner,
  result: InsertResult,
): Promise<void> {
  for (const [at, row] of rows.entries()) {
    const builder = runner.manager.createQueryBuilder(entity.target, "row").setOption("create-pojo");
    const stored = await builder.withDeleted().whereInIds(entity.getEntityIdMap(row)).getOne();
    if (stored) runner.manager.merge(entity.target, row, stored);
    else for (const name of drawn[at] ?? []) row[name] = undefined;
    result.identifiers.push(entity.getEntityIdMap(row) as ObjectLiteral);
    result.generatedMaps.push(stored ?? {});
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
      const { mainAlias, updateEntity, onIgnore, onUpdate } = this.expressionMap;
      const corrections = mainAlias?.hasMetadata ? entities.get(mainAlias.metadata) : undefined;
      if (!mainAlias || !corrections || !updateEntity) return super.execute();
      const { metadata } = mainAlias;
      const rows = this.getValueSets();
      const given = this.queryRunner;
      const runner = (this.queryRunner = this.obtainQueryRunner());
      try {
        const drawn: string[][] = [];
        for (const row of rows) drawn.push(await fillKey(row, metadata, corrections, runner));
        const mayConflict = Boolean(onIgnore || onUpdate);
        const isInDoubt = mayConflict && drawn.some((names) => names.length > 0);
        if (!corrections.routesInserts && !isInDoubt) return await super.execute();
        if (!rows.every((row) => metadata.getEntityIdMap(row))) {
          throw new Error(
            `Set the key of a new ${metadata.name}, or insert it with SQL (typeorm-unreturned-key).`,
          );
        }
        // RETURNING would give no row or be refused, and TypeORM expects a row for each key.
        this.updateEntity(false);
        const result = await super.execute();
        await reload(rows, mayConflict ? drawn : [], metadata, runner, result);
        return result;
      } finally {
        this.updateEntity(true);
        this.queryRunner = given;
        if (runner !== given) await runner.release();
      }
    }
  }

  overriding(Inserts);
  extendSelects(
    (Base) =>
      class extends Base {
        override insert(): InsertQueryBuilder<ObjectLiteral> {
          return new Inserts(super.insert());
        }
      },
  );
}

import {
  wrap,
  type EntityMetadata,
  type EntityProperty,
  type EventArgs,
  type MetadataStorage,
  type Platform,
} from "@mikro-orm/core";
import {
  joinResults,
  refusal,
  subscribe,
  type Correction,
  type EntityRef,
  type InsertResult,
  type QueryOptions,
  type Row,
  type SqlDriver,
} from "./correction.js";

/** How to learn the key of a new row, for a table where MikroORM does not. */
export interface KeySource {
  /** With its schema, unless that is the default one. */
  readonly table: string;
  /** The insert can return the key. Otherwise the row is looked up by what it was given and what follows here. */
  readonly returning?: boolean;
  /** By column, SQL that gives its default, which is then sent with the row. */
  readonly before?: Readonly<Record<string, string>>;
  /** By column, SQL that gives the number that the insert has drawn. */
  readonly after?: Readonly<Record<string, string>>;
}

type Result = InsertResult & { returned?: Row[] };

const columnOf = ({ fieldNames }: EntityProperty): string => fieldNames[0] ?? "";
const scalarKey = (meta: EntityMetadata): EntityProperty[] =>
  meta.getPrimaryProps().filter(({ targetMeta }) => !targetMeta);
const leftOut = (meta: EntityMetadata, row: Row): EntityProperty[] =>
  scalarKey(meta).filter(({ name }) => row[name] == null);

function sourceOf(
  sources: readonly KeySource[],
  { schema, tableName }: EntityMetadata,
  platform: Platform,
): KeySource | undefined {
  const name = schema && schema !== platform.getDefaultSchemaName() ? `${schema}.${tableName}` : tableName;
  return sources.find(({ table }) => table === name);
}

async function evaluate(driver: SqlDriver, sql: string, { ctx }: QueryOptions): Promise<unknown> {
  return ((await driver.execute(`select ${sql} as value`, [], "get", ctx)) as Row)["value"];
}

/** Puts the stored key on the object before MikroORM does, which would take one value for the whole key. */
function setKey({ entity, meta, em, changeSet }: EventArgs<Row>, stored: Row): void {
  const platform = em.getPlatform();
  const { __identifier: identifier } = wrap(entity, true) as {
    __identifier?: { setValue?(key: unknown): void };
  };
  if (wrap(entity, true).hasPrimaryKey()) em.getUnitOfWork().getIdentityMap().delete(entity);
  for (const part of scalarKey(meta)) {
    const { name, customType } = part;
    const value = stored[columnOf(part)];
    if (value == null || !changeSet) continue;
    entity[name] = customType ? customType.convertToJSValue(value, platform) : value;
    changeSet.payload[name] = customType ? customType.convertToDatabaseValue(entity[name], platform) : value;
    if (!meta.compositePK) identifier?.setValue?.(changeSet.payload[name]);
  }
}

/** Gives a new object the key that the server stored, where a default or a trigger makes it or the server respells it. */
export function storedKeys(sources: readonly KeySource[]): Correction {
  /** By the row that is sent, the object behind it. */
  const creations = new WeakMap<object, EventArgs<Row>>();
  const tracker = {
    beforeCreate(args: EventArgs<Row>): void {
      if (args.changeSet) creations.set(args.changeSet.payload, args);
    },
  };
  /** By transaction, the columns that its running insert is to return. */
  const returns = new WeakMap<object, readonly string[]>();

  return {
    replaces: { driver: ["execute", "nativeInsertMany"] },
    extend: (Driver) =>
      class extends Driver {
        override setMetadata(metadata: MetadataStorage): void {
          super.setMetadata(metadata);
          subscribe(this.config, tracker);
        }

        override async execute(
          sql: string,
          params: unknown[],
          method: string,
          ctx?: object,
          ...more: object[]
        ): Promise<unknown> {
          const columns =
            ctx && typeof sql === "string" && sql.startsWith("insert") ? returns.get(ctx) : undefined;
          const platform = this.getPlatform();
          if (!ctx || !columns || platform.usesOutputStatement())
            return super.execute(sql, params, method, ctx, ...more);
          // Links of the new row may be inserted next.
          returns.delete(ctx);
          const [insert = sql, usual] = sql.split(/(?<=\)) returning /);
          if (columns.length === 0) return super.execute(insert, params, method, ctx, ...more);
          const list = [...columns.map((one) => platform.quoteIdentifier(one)), usual].filter(Boolean);
          const rows = (await super.execute(
            `${insert} returning ${list.join(", ")}`,
            params,
            "all",
            ctx,
            ...more,
          )) as Row[];
          return { affectedRows: rows.length, row: rows[0], rows: [...rows], returned: rows };
        }

        override async nativeInsertMany(
          entity: EntityRef,
          rows: Row[],
          options: QueryOptions = {},
        ): Promise<InsertResult> {
          const meta = this.getMetadata().get(entity);
          const source = sourceOf(sources, meta, this.getPlatform());
          if (!source) return super.nativeInsertMany(entity, rows, options);
          const { ctx } = options;
          if (!ctx)
            return this.getConnection().transactional((own) =>
              this.nativeInsertMany(entity, rows, { ...options, ctx: own }),
            );
          const results: InsertResult[] = [];
          try {
            for (const batch of source.returning ? [rows] : rows.map((row) => [row])) {
              returns.set(ctx, source.returning ? scalarKey(meta).map(columnOf) : []);
              results.push(await this.insertBatch(entity, batch, source, options));
            }
          } finally {
            returns.delete(ctx);
          }
          return joinResults(results);
        }

        private async insertBatch(
          entity: EntityRef,
          rows: Row[],
          source: KeySource,
          options: QueryOptions,
        ): Promise<InsertResult> {
          const meta = this.getMetadata().get(entity);
          const [first = {}] = rows;
          if (!source.returning) await fillKey(this, meta, first, source, options);
          const result: Result = await super.nativeInsertMany(entity, rows, options);
          const stored = source.returning
            ? (result.returned ?? result.rows ?? [])
            : [await lookUp(this, entity, first, source, options)];
          for (const [at, row] of rows.entries()) {
            const creation = creations.get(row);
            if (creation) setKey(creation, stored[at] ?? {});
          }
          const insertId = stored[0]?.[meta.getPrimaryProps().map(columnOf)[0] ?? ""];
          return { affectedRows: rows.length, insertId, row: stored[0], rows: stored };
        }
      },

    guard: (config) =>
      subscribe(config, {
        beforeCreate({ meta, entity, em }) {
          const platform = em.getPlatform();
          const source = sourceOf(sources, meta, platform);
          if (source && !isLearned(meta, entity, source, platform)) {
            throw refusal(`MikroORM would not learn the key of the new ${meta.className}.`);
          }
        },
      }),
  };
}

/** Whether MikroORM's own driver ends up with the right key. It takes any returned `id`, or SQLite's rowid, for it. */
function isLearned(meta: EntityMetadata, row: Row, { returning }: KeySource, platform: Platform): boolean {
  const isReturned = platform.usesReturningStatement() || platform.usesOutputStatement();
  if (isReturned && !returning) return false;
  if (leftOut(meta, row).length === 0) return true;
  const hasOtherId = meta.props.some(({ primary, fieldNames }) => !primary && fieldNames?.[0] === "id");
  return isReturned && platform.usesDefaultKeyword() && !meta.compositePK && !hasOtherId;
}

async function fillKey(
  driver: SqlDriver,
  meta: EntityMetadata,
  row: Row,
  { before, after }: KeySource,
  options: QueryOptions,
): Promise<void> {
  for (const part of leftOut(meta, row)) {
    const sql = before?.[columnOf(part)];
    if (sql !== undefined) row[part.name] = await evaluate(driver, sql, options);
    else if (!after?.[columnOf(part)]) {
      throw new Error(
        `Give ${meta.className}.${part.name} a value: the server cannot say what it would store (mikro-orm-unreadable-key).`,
      );
    }
  }
}

/** The row that was just inserted, by column. */
async function lookUp(
  driver: SqlDriver,
  entity: EntityRef,
  row: Row,
  { after }: KeySource,
  options: QueryOptions,
): Promise<Row> {
  const meta = driver.getMetadata().get(entity);
  const key: Row = Object.fromEntries(meta.primaryKeys.map((name) => [name, row[name]]));
  for (const part of leftOut(meta, row))
    key[part.name] = await evaluate(driver, after?.[columnOf(part)] ?? "null", options);
  const filled = meta.props.filter(
    (one) => !one.targetMeta && one.persist !== false && (one.primary || one.defaultRaw || one.generated),
  );
  const fields = filled.map(({ name }) => name);
  const [found] = await driver.find(entity, key, { ctx: options.ctx, schema: options.schema, fields });
  // On PostgreSQL, a trigger may have sent the row to a table that this one does not show.
  if (!found && !driver.getPlatform().usesReturningStatement()) {
    throw new Error(
      `The server changed the key of the new ${meta.className}. Give it as the column stores it.`,
    );
  }
  return Object.fromEntries(filled.map((one) => [columnOf(one), (found ?? key)[one.name]]));
}

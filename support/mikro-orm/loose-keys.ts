import { Utils, type ChangeSet, type EntityMetadata, type EntityProperty } from "@mikro-orm/core";
import {
  entityRef,
  refusal,
  subscribe,
  type Correction,
  type EntityRef,
  type QueryOptions,
  type Row,
  type SqlDriver,
} from "./correction.js";

/** By relation, the rows that hold only its foreign key. */
type Holders = Map<EntityProperty, Row[]>;

const keysInOneQuery = 500;

const partsOf = (key: unknown): unknown[] => [key].flat(Infinity);
const hashOf = (key: unknown): string => Utils.getPrimaryKeyHash(partsOf(key) as string[]);

function isLoose(
  { owner, kind, fieldNames }: EntityProperty,
  meta: EntityMetadata,
  columns: ReadonlySet<string>,
): boolean {
  return owner && kind !== "m:n" && fieldNames.some((one) => columns.has(`${meta.tableName}.${one}`));
}

/** Looks through the rows and what was joined to them. */
function collect(meta: EntityMetadata, rows: Row[], columns: ReadonlySet<string>, holders: Holders): void {
  for (const relation of new Set([...meta.relations, ...meta.root.relations])) {
    const { name, targetMeta } = relation;
    const values = rows.flatMap((row) => row[name]);
    const joined = values.filter((value) => Utils.isPlainObject(value)) as Row[];
    if (targetMeta && joined.length > 0) collect(targetMeta, joined, columns, holders);
    const bare = isLoose(relation, meta, columns)
      ? rows.filter((row) => row[name] != null && !Utils.isPlainObject(row[name]))
      : [];
    if (bare.length > 0) holders.set(relation, [...(holders.get(relation) ?? []), ...bare]);
  }
}

/** The stored keys of the relation's targets that the database finds equal to any of these. */
async function findKeys(
  driver: SqlDriver,
  relation: EntityProperty,
  keys: unknown[],
  options: QueryOptions,
): Promise<unknown[]> {
  const { targetMeta, targetKey } = relation as EntityProperty & { targetKey?: string };
  if (!targetMeta) return [];
  const fields = targetKey ? [targetKey] : targetMeta.primaryKeys;
  const where = { [Utils.getPrimaryKeyHash(fields)]: { $in: keys } };
  const rows = await driver.find(entityRef(targetMeta), where, { ...options, fields });
  return rows.map((row) => (fields.length > 1 ? fields.map((name) => row[name]) : row[fields[0] ?? ""]));
}

/** A join drops the padding of a `char` column where it meets another type, and a literal keeps it. */
function unpadded(key: unknown): unknown {
  if (Array.isArray(key)) return key.map(unpadded);
  return typeof key === "string" ? key.replace(/ +$/, "") : key;
}

/** Lets a list of `char` keys also find the rows that point at them from a column with no padding. */
function withUnpaddedKeys(where: Row, meta: EntityMetadata): Row {
  if (!Utils.isPlainObject(where)) return where;
  const widened = { ...where };
  if (Array.isArray(where["$and"]))
    widened["$and"] = where["$and"].map((one: Row) => withUnpaddedKeys(one, meta));
  for (const { name, columnTypes } of meta.relations) {
    const keys = (where[name] as Row | undefined)?.["$in"];
    if (!Array.isArray(keys) || !columnTypes?.some((type) => /^(bp)?char\b/.test(type))) continue;
    const trimmed = keys.map(unpadded).filter((key, at) => hashOf(key) !== hashOf(keys[at]));
    widened[name] = { ...(where[name] as Row), $in: [...keys, ...trimmed] };
  }
  return widened;
}

async function respell(
  driver: SqlDriver,
  relation: EntityProperty,
  rows: Row[],
  options: QueryOptions,
): Promise<void> {
  const { name } = relation;
  const given = [...new Map(rows.map((row) => [hashOf(row[name]), row[name]])).values()];
  const stored = new Map<string, unknown>();
  for (let start = 0; start < given.length; start += keysInOneQuery) {
    const keys = given.slice(start, start + keysInOneQuery);
    for (const key of await findKeys(driver, relation, keys, options)) stored.set(hashOf(key), key);
    // Only the database knows which row it takes each of the others for.
    for (const key of keys.filter((one) => !stored.has(hashOf(one)))) {
      const [found = key] = await findKeys(driver, relation, [key, unpadded(key)], options);
      stored.set(hashOf(key), found);
    }
  }
  for (const row of rows) row[name] = stored.get(hashOf(row[name]));
}

/**
 * The database lets `'north'` point at `'NORTH'` and `1` at `1.00`, where MikroORM sees different rows. So after
 * reading one of these columns, each named `table.column`, it asks how the target spells its key.
 */
export function looseKeys(list: readonly string[]): Correction {
  const columns = new Set(list);
  return {
    replaces: { driver: ["find"] },
    extend: (Driver) =>
      class extends Driver {
        override async find(entity: EntityRef, where: Row, options: QueryOptions = {}): Promise<Row[]> {
          const meta = this.getMetadata().get(entity);
          const rows = await super.find(entity, withUnpaddedKeys(where, meta), options);
          const holders: Holders = new Map();
          collect(meta, rows, columns, holders);
          const { ctx, connectionType, schema } = options;
          for (const [relation, bare] of holders)
            await respell(this, relation, bare, { ctx, connectionType, schema });
          return rows;
        }
      },

    guard: (config) =>
      subscribe(config, {
        // MikroORM 7 makes up a second object for a unique column that is spelled otherwise.
        onLoad({ meta }) {
          const unique = meta.relations.find(
            (one) => "targetKey" in one && one.targetKey && isLoose(one, meta, columns),
          );
          if (unique)
            throw refusal(`MikroORM would not match ${meta.className}.${unique.name} as the database does.`);
        },
        // MikroORM sees a change where a foreign key differs from its target's key in type alone.
        onFlush({ uow }) {
          for (const { meta, payload, originalEntity } of uow.getChangeSets() as ChangeSet<Row>[]) {
            const isUnchanged = (relation: EntityProperty): boolean =>
              payload[relation.name] != null &&
              hashOf(payload[relation.name]) === hashOf(originalEntity?.[relation.name]);
            const rewritten =
              originalEntity && meta.relations.find((one) => isLoose(one, meta, columns) && isUnchanged(one));
            if (rewritten)
              throw refusal(`MikroORM would write ${meta.className}.${rewritten.name} unchanged.`);
          }
        },
      }),
  };
}

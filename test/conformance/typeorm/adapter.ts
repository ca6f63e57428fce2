import type * as TypeOrm from "typeorm";
import { fromRoot } from "../../support/paths.js";
import type { Adapter, FindOptions, Generated, Instance, Orm } from "../adapter.js";

type Class = new () => TypeOrm.ObjectLiteral;

/** What `Session.run` gives a function, for tests of what only TypeORM has. */
export interface LoadedTypeOrm extends Orm {
  dataSource: TypeOrm.DataSource;
  load: Generated["load"];
  manager: TypeOrm.EntityManager;
  classes: Record<string, Class>;
}

async function open(generated: Generated): Promise<LoadedTypeOrm> {
  const { In, DataSource } = (await generated.load("typeorm")) as typeof TypeOrm;
  const classes = generated.index as Record<string, Class>;

  function plainDataSource({ url, product }: NonNullable<Generated["plain"]>) {
    const type = product === "PostgreSQL" ? "postgres" : product.toLowerCase();
    const place = type === "sqlite" ? { type: "better-sqlite3", database: url.slice(7) } : { type, url };
    return new DataSource({ ...place, entities: generated.index.entities } as TypeOrm.DataSourceOptions);
  }

  const { plain, dataSource: exported } = generated;
  const dataSource = await (
    plain ? plainDataSource(plain) : (exported.dataSource as TypeOrm.DataSource)
  ).initialize();
  let held: TypeOrm.ObjectLiteral[] = [];
  const runner = dataSource.createQueryRunner();
  const { manager } = runner;
  const entities = dataSource.entityMetadatas.filter(({ isJunction }) => !isJunction);

  /** The generated relations do not cascade, so what an object refers to is saved before it. */
  async function build(value: unknown): Promise<unknown> {
    if (Array.isArray(value)) {
      const items = [];
      for (const item of value) items.push(await build(item));
      return items;
    }
    const { $class, $saved, ...properties } = (value ?? {}) as Instance;
    if (!$class) return value;
    const entity = new classes[$class]!();
    for (const [name, item] of Object.entries(properties)) entity[name] = await build(item);
    return $saved ? entity : manager.save(entity);
  }

  async function find(entity: string, { where = {}, with: paths = [], limit, strategy }: FindOptions = {}) {
    const nested = (path: string) =>
      path.split(".").reduceRight<object | true>((inner, name) => ({ [name]: inner }), true);
    held = await manager.find(classes[entity]!, {
      where: Object.fromEntries(Object.entries(where).map(([name, values]) => [name, In(values)])),
      relations: Object.assign({}, ...paths.map(nested)),
      take: limit,
      relationLoadStrategy: strategy as "join" | "query",
    });
    return held;
  }

  async function change(position: number, values: object) {
    await manager.save(Object.assign(held[position]!, values));
  }

  return {
    dataSource,
    load: generated.load,
    manager,
    classes,
    find,
    change,
    changeAll: async (positions, values) =>
      void (await manager.save(positions.map((at) => Object.assign(held[at]!, values)))),
    store: async () => void (await manager.save(held)),
    remove: async (position) => void (await manager.remove(held[position]!)),
    unlink: (position, name) =>
      change(position, { [name]: Array.isArray(held[position]![name]) ? [] : null }),
    link: (position, name, other) => change(position, { [name]: held[other]![name] }),
    async insert(entity, rows) {
      held = rows.map((row) => Object.assign(new classes[entity]!(), row));
      // Left to itself, `save` has a transaction of its own, which undoes the earlier rows if a later one throws.
      return rows.length > 1 ? manager.transaction((inner) => inner.save(held)) : manager.save(held);
    },
    save: async (graph) => (await build(graph)) as object,
    query: (sql) => runner.query(sql),
    navigations: async () =>
      entities.flatMap(({ name, target, relations }) =>
        relations
          .filter((relation) => relation.target === target)
          .map((one) =>
            [name, one.propertyName, one.relationType, one.inverseEntityMetadata.name].join("\t"),
          ),
      ),
    diff: async () =>
      (await dataSource.driver.createSchemaBuilder().log()).upQueries.map(({ query }) => query),
    leftAlone: async () =>
      entities.filter((one) => !one.synchronize && one.tableType === "regular").map((one) => one.tableName),
    async begin(setUp) {
      for (const sql of setUp) await runner.query(sql);
      await runner.startTransaction();
    },
    async close() {
      while (runner.isTransactionActive) await runner.rollbackTransaction();
      await runner.release();
      await dataSource.destroy();
    },
  };
}

function adapterFor(version: string, folder: string): Adapter {
  return {
    title: `TypeORM ${version}`,
    target: { name: "typeorm", version },
    styles: ["schema", "decorators"],
    strategies: ["join", "query"],
    ownRules: [
      "rewrites-null-navigations",
      "navigation-wins",
      "reads-skipped-hour-late",
      "mismatches-key-types",
      "rewrites-nested-keys",
      "needs-placeholder-keys",
    ],
    packages: { typeorm: fromRoot("node_modules", folder) },
    compilerOptions: (style) => (style === "decorators" ? { experimentalDecorators: true } : {}),
    open,
  };
}

export const typeorm = adapterFor("1.1", "typeorm");
export const legacyTypeorm = adapterFor("0.3", "typeorm-0.3");

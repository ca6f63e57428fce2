import type * as Core from "@mikro-orm/core";
import type { SqlEntityManager } from "@mikro-orm/postgresql";
import type { FindOptions, Generated, Instance, Orm } from "../adapter.js";

export type Loose = Record<string, unknown>;
type Class = Core.EntityClass<Loose>;
type Link = { entity: object; meta: Core.EntityMetadata; values: Loose };

/** What `Session.run` gives a function, for tests of what only MikroORM has. */
export interface LoadedMikroOrm extends Orm {
  core: typeof Core;
  orm: Core.MikroORM;
  /** An entity manager with an empty identity map, in the transaction. */
  fork(): SqlEntityManager;
  classes: Record<string, Class>;
}

export async function open(generated: Generated): Promise<LoadedMikroOrm> {
  const core = (await generated.load("@mikro-orm/core")) as typeof Core;
  const { MikroORM, Collection, wrap } = core;
  const classes = generated.index as Record<string, Class>;

  async function plainOptions({ url, product }: NonNullable<Generated["plain"]>) {
    const names = product === "SQLite" ? ["better-sqlite", "sqlite"] : [product.toLowerCase()];
    const loading = generated
      .load(`@mikro-orm/${names[0]}`)
      .catch(() => generated.load(`@mikro-orm/${names[1]}`));
    const { defineConfig } = (await loading) as typeof Core;
    const place = product === "SQLite" ? { dbName: url.slice(7) } : { clientUrl: url };
    return defineConfig({ ...place, entities: generated.index.entities as Class[] });
  }

  const options = generated.plain ? await plainOptions(generated.plain) : generated.dataSource.default;
  // One connection, so that what `begin` sets up holds in the transaction.
  const config = { ...(options as Core.Options), pool: { min: 1, max: 1 } };
  const orm = await MikroORM.init(config);
  const outer = orm.em.fork() as SqlEntityManager;
  const fork = () => outer.fork({ keepTransactionContext: true });
  const all: object = orm.getMetadata().getAll();
  const metas: Core.EntityMetadata[] = all instanceof Map ? [...all.values()] : Object.values(all);
  const entities = metas.filter((meta) => classes[meta.className] === meta.class);
  const metaOf = (name: string) => entities.find(({ className }) => className === name)!;
  const isPolymorphic = (relation: object) => "polymorphic" in relation && relation.polymorphic;

  function gettersOf(prototype: object | null): string[] {
    if (!prototype || prototype === Object.prototype) return [];
    const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
    const names = own.filter(([name, { get, set }]) => get && !set && !name.startsWith("__"));
    return [...names.map(([name]) => name), ...gettersOf(Object.getPrototypeOf(prototype))];
  }

  /** The scalars, the accessors, and the navigations that were asked for. */
  function plain(value: unknown, paths: string[], depth = 0): unknown {
    if (value instanceof Collection) return value.getItems().map((item) => plain(item, paths, depth));
    if (!value) return value;
    const { props, className } = metaOf(value.constructor.name);
    const entity = value as Loose;
    const copy: Instance = { $class: className };
    for (const { name, kind } of props) {
      if (kind === "scalar" && entity[name] !== undefined) copy[name] = entity[name];
    }
    const owners = props.filter(isPolymorphic).map(({ name }) => name);
    const getters = gettersOf(Object.getPrototypeOf(entity)).filter(
      (one) => !props.some(({ name }) => name === one),
    );
    const accessors = depth < 3 ? [...getters, ...owners] : [];
    for (const name of [...paths.map((path) => path.split(".")[0]!), ...accessors]) {
      const below = paths
        .filter((path) => path.startsWith(`${name}.`))
        .map((path) => path.slice(name.length + 1));
      copy[name] = plain(entity[name], below, depth + 1);
    }
    return copy;
  }

  let em = fork();
  let held: Loose[] = [];

  async function find(entity: string, { where = {}, with: paths = [], limit, strategy }: FindOptions = {}) {
    em = fork();
    const conditions = Object.entries(where).map(([name, values]) => [name, { $in: values }]);
    held = await em.find(classes[entity]!, Object.fromEntries(conditions), {
      populate: paths as never,
      limit,
      strategy: (strategy === "default" ? undefined : strategy) as never,
    });
    return held.map((row) => plain(row, paths) as object);
  }

  /** A foreign key that is a getter is changed through its relation. */
  function assign(entity: Loose, values: Loose) {
    const meta = metaOf(entity.constructor.name);
    const getters = meta.props.filter(({ name, getter }) => getter && name in values);
    const columns = getters.flatMap(({ fieldNames }) => fieldNames);
    const relations = meta.relations.filter((one) => one.ownColumns?.some((name) => columns.includes(name)));
    const row = { ...(plain(entity, [], Infinity) as Loose), ...values };
    const references = referencesFrom(em, { ...meta, relations } as Core.EntityMetadata, row, false);
    const others = Object.entries(values).filter(([name]) => !getters.some((one) => one.name === name));
    Object.assign(entity, Object.fromEntries([...others, ...references]));
  }

  async function change(position: number, values: Loose) {
    assign(held[position]!, values);
    await em.flush();
  }

  /** A user sets a relation, not the property that mirrors its column. */
  function referencesFrom(
    em: SqlEntityManager,
    { props, relations }: Core.EntityMetadata,
    values: Loose,
    inKey: boolean,
  ) {
    function valueOf(column: string) {
      const property = props.find(({ kind, fieldNames }) => kind === "scalar" && fieldNames[0] === column);
      const value = values[property?.name ?? ""];
      // A time in a primary key is text, though the column that points at it is a Date.
      return value instanceof Date
        ? property!.customType!.convertToDatabaseValue(value, em.getPlatform())
        : value;
    }
    const stored = relations.filter(
      ({ kind, owner, persist }) => /:1$/.test(kind) && owner && persist !== false,
    );
    const wanted = stored.filter(({ name, primary }) => Boolean(primary) === inKey && !(name in values));
    return wanted.flatMap((relation) => {
      const key = relation.fieldNames.map(valueOf);
      if (key.includes(undefined)) return [];
      if (key.includes(null)) return [[relation.name, null]];
      const { discriminatorMap, targetKey } = relation as {
        discriminatorMap?: Record<string, Class>;
        targetKey?: string;
      };
      const target = discriminatorMap?.[key.shift() as string] ?? relation.targetMeta!.class;
      const nested = (meta: Core.EntityMetadata): unknown => {
        const parts = meta
          .getPrimaryProps()
          .map(({ targetMeta }) => (targetMeta ? nested(targetMeta) : key.shift()));
        return parts.length > 1 ? parts : parts[0];
      };
      const id = targetKey ? key[0] : nested(metaOf(target.name));
      return [[relation.name, em.getReference(target, id as never, { key: targetKey } as object)]];
    });
  }

  function create(em: SqlEntityManager, value: unknown, made: Map<unknown, unknown>, links: Link[]): unknown {
    if (Array.isArray(value)) return value.map((item) => create(em, item, made, links));
    const { $class, $saved, ...given } = (value ?? {}) as Instance;
    if (!$class || made.has(value)) return made.get(value) ?? value;
    const values = Object.fromEntries(
      Object.entries(given).map(([name, item]) => [name, create(em, item, made, links)]),
    );
    const meta = metaOf($class);
    const data = { ...Object.fromEntries(referencesFrom(em, meta, values, true)), ...values };
    const key = meta.primaryKeys.map((name) => data[name]);
    const id = key.map((part) =>
      part?.constructor?.name in classes ? wrap(part, true).getPrimaryKey() : part,
    );
    const entity = $saved
      ? em.getReference(meta.class, id.length > 1 ? id : id[0])
      : em.create(meta.class, data);
    made.set(value, entity);
    if (!$saved) links.push({ entity, meta, values });
    return entity;
  }

  /** Relations are set last: a reference to a new row that is not yet created would pass it off as saved. */
  function build(em: SqlEntityManager, graph: unknown) {
    const links: Link[] = [];
    const root = create(em, graph, new Map(), links);
    for (const { entity, meta, values } of links)
      Object.assign(entity, Object.fromEntries(referencesFrom(em, meta, values, false)));
    return root;
  }

  const isSkipped = (table: string) =>
    orm.config
      .get("schemaGenerator")
      .skipTables!.some((pattern) => pattern instanceof RegExp && pattern.test(table));
  const kinds = { "m:1": "many-to-one", "1:1": "one-to-one", "1:m": "one-to-many", "m:n": "many-to-many" };

  return {
    core,
    orm,
    fork,
    classes,
    find,
    change,
    async changeAll(positions, values) {
      for (const at of positions) assign(held[at]!, values);
      await em.flush();
    },
    store: () => em.flush(),
    remove: (position) => em.remove(held[position]!).flush(),
    link: (position, name, other) => change(position, { [name]: held[other]![name] }),
    async unlink(position, name) {
      const related = held[position]![name];
      if (related instanceof Collection) related.removeAll();
      await change(position, related instanceof Collection ? {} : { [name]: null });
    },
    async insert(entity, rows) {
      em = fork();
      const graphs = rows.map((row) => ({ ...row, $class: entity }));
      held = build(em, graphs) as Loose[];
      await em.flush();
      return held.map((row) => plain(row, [], Infinity) as object);
    },
    async save(graph) {
      const em = fork();
      const root = build(em, graph);
      await em.flush();
      return plain(root, [], Infinity) as object;
    },
    async query(sql) {
      const readsRows = /^\s*(select|with|show|checksum|execute)/i.test(sql);
      return outer.execute(sql, [], readsRows ? "all" : "run");
    },
    navigations: async () =>
      entities.flatMap(({ className, relations }) =>
        relations
          .filter((relation) => !relation.inherited && relation.hydrate !== false && !isPolymorphic(relation))
          .map(({ name, kind, targetMeta }) =>
            [className, name, kinds[kind as keyof typeof kinds], targetMeta!.className].join("\t"),
          ),
      ),
    async diff() {
      const sql = await orm.schema.getUpdateSchemaSQL({ wrap: false });
      return sql
        .split(/;\s*$/m)
        .map((statement) => statement.trim())
        .filter(Boolean);
    },
    leftAlone: async () =>
      entities
        .filter(
          (meta) =>
            meta.root.className === meta.className &&
            !meta.readonly &&
            meta.tableName &&
            isSkipped(meta.tableName),
        )
        .map(({ tableName }) => tableName),
    async begin(setUp) {
      for (const sql of setUp) await outer.execute(sql, [], "run");
      await outer.begin();
    },
    async close() {
      if (outer.isInTransaction()) await outer.rollback();
      await orm.close();
    },
  };
}

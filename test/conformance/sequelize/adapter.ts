import type * as Library from "sequelize";
import { fromRoot } from "../../support/paths.js";
import type { Adapter, FindOptions, Generated, Instance, Orm } from "../adapter.js";

type Class = Library.ModelStatic<Library.Model>;
type Association = Library.Association & { accessors: Record<string, string> };

/** What `Session.run` gives a function, for tests of what only Sequelize has. */
export interface LoadedSequelize extends Orm {
  sequelize: Library.Sequelize;
  classes: Record<string, Class>;
  load: Generated["load"];
  initModels: (sequelize: Library.Sequelize) => void;
}

async function open(generated: Generated): Promise<LoadedSequelize> {
  const { Model, Sequelize } = (await generated.load("sequelize")) as typeof Library;
  const classes = generated.index as Record<string, Class>;
  const initModels = generated.index.initModels as LoadedSequelize["initModels"];
  const sequelize = generated.plain
    ? new Sequelize(generated.plain.url, { logging: false })
    : (generated.dataSource.sequelize as Library.Sequelize);
  if (generated.plain) initModels(sequelize);
  let held: Library.Model[] = [];
  const classNames = new Map(Object.entries(classes).map(([name, model]) => [model, name]));
  const isSqlite = sequelize.getDialect() === "sqlite";
  /** The tables on whose names sync() fails while it reads the catalog. */
  const unsynced: string[] = [];
  let transaction: Library.Transaction | undefined;

  function plain(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(plain);
    if (!(value instanceof Model)) return value;
    const model = value.constructor as Class;
    const names = Object.keys(model.associations);
    for (let kin = model; kin !== (Model as unknown); kin = Object.getPrototypeOf(kin)) {
      const members = Object.entries(Object.getOwnPropertyDescriptors(kin.prototype));
      names.push(...members.filter(([, { get }]) => get).map(([name]) => name));
    }
    const entries = names.map((name) => [name, plain(Reflect.get(value, name))]);
    return {
      $class: classNames.get(model),
      ...Object.fromEntries(entries.filter(([, item]) => item !== undefined)),
    };
  }

  const invoke = (row: Library.Model, { accessors }: Association, kind: string, ...args: unknown[]) =>
    Reflect.get(row, accessors[kind]!).apply(row, args) as Promise<Library.Model>;

  /** Through the association methods: what the row points at, then the row, then what points at it. */
  async function save(graph: Instance, create?: (values: object) => Promise<Library.Model>) {
    const { $class, $saved, ...properties } = graph;
    const model = classes[$class]!;
    const draft = model.build(properties, { isNewRecord: !$saved });
    if ($saved) return draft;
    const related = Object.entries(properties)
      .filter(([name]) => !Object.hasOwn(model.getAttributes(), name))
      .flatMap(([name, value]) => {
        if (!model.associations[name]) throw new Error(`${$class} has no ${name}.`);
        return [value ?? []]
          .flat()
          .map((one) => [model.associations[name] as Association, one as Instance] as const);
      });
    for (const [association, other] of related) {
      if (association.associationType !== "BelongsTo") continue;
      await invoke(draft, association, "set", await save(other), { save: false });
    }
    const row = await (create ? create({ ...draft.dataValues }) : draft.save());
    for (const [association, other] of related) {
      if (association.associationType === "BelongsTo") continue;
      const link = association.isMultiAssociation ? "add" : "set";
      if (other.$saved) await invoke(row, association, link, await save(other));
      else await save(other, (values) => invoke(row, association, "create", values));
    }
    return row;
  }

  async function find(entity: string, { where, with: paths = [], limit, strategy }: FindOptions = {}) {
    const model = classes[entity]!;
    if (strategy === "getter") return findByGetter(model, where, paths[0]!);
    const nested = ([association, ...rest]: string[]): Library.IncludeOptions => ({
      association,
      separate: strategy === "separate" && model.associations[association!]?.associationType === "HasMany",
      include: rest.length > 0 ? [nested(rest)] : [],
    });
    const include = paths.length > 0 ? paths.map((path) => nested(path.split("."))) : undefined;
    held = await model.findAll({ where: where as never, include, limit });
    return plain(held) as object[];
  }

  async function findByGetter(model: Class, where: FindOptions["where"], name: string) {
    held = await model.findAll({ where: where as never });
    const rows = [];
    for (const row of held) {
      const related = await invoke(row, model.associations[name] as Association, "get");
      rows.push({ ...(plain(row) as object), [name]: plain(related) });
    }
    return rows;
  }

  async function associate(position: number, name: string, related: unknown) {
    const row = held[position]!;
    await invoke(row, (row.constructor as Class).associations[name] as Association, "set", related);
  }

  function kindOf({ associationType, source, target, foreignKey }: Library.Association) {
    if (associationType === "BelongsToMany") return "many-to-many";
    if (associationType !== "BelongsTo") return associationType === "HasOne" ? "one-to-one" : "one-to-many";
    const isSingle = Object.values(target.associations).some(
      (back) => back.associationType === "HasOne" && back.target === source && back.foreignKey === foreignKey,
    );
    return isSingle ? "one-to-one" : "many-to-one";
  }

  async function query(sql: string) {
    const [rows] = await sequelize.query(sql);
    return (Array.isArray(rows) ? rows : []) as Record<string, unknown>[];
  }

  return {
    sequelize,
    classes,
    load: generated.load,
    initModels,
    find,
    async store() {
      for (const row of held) await row.save();
    },
    change: async (position, values) => void (await Object.assign(held[position]!, values).save()),
    async changeAll(positions, values) {
      for (const at of positions) await Object.assign(held[at]!, values).save();
    },
    remove: (position) => held[position]!.destroy(),
    unlink: (position, name) =>
      associate(position, name, Array.isArray(Reflect.get(held[position]!, name)) ? [] : null),
    link: (position, name, other) => associate(position, name, Reflect.get(held[other]!, name)),
    async insert(entity, rows) {
      const model = classes[entity]!;
      held = rows.length === 1 ? [await model.create(rows[0])] : await model.bulkCreate(rows);
      return plain(held) as object[];
    },
    query,
    save: async (graph) => plain(await save(graph)) as object,
    navigations: async () =>
      (generated.index.entities as Class[]).flatMap((model) =>
        Object.values(model.associations)
          .filter(({ source }) => source === model)
          .map((one) => [classNames.get(model), one.as, kindOf(one), classNames.get(one.target)].join("\t")),
      ),
    // Sequelize has no diff. What a plain sync() sends beyond its questions is the nearest to one.
    async diff() {
      const sent: string[] = [];
      const logging = (line: string) => void sent.push(line.replace(/^Executing \(\w+\): /, ""));
      await sequelize.sync({ logging }).catch(async () => {
        for (const model of Object.values(sequelize.models)) {
          await model.sync({ logging }).catch(() => unsynced.push(model.tableName));
        }
      });
      return sent.filter((sql) => !/^(SELECT|SHOW|PRAGMA) /i.test(sql));
    },
    leftAlone: async () => unsynced,
    async begin(setUp) {
      // SQLite has one connection, whose settings must come first. The others pass a transaction to every call.
      if (!isSqlite) transaction = await sequelize.transaction();
      const current = { get: () => transaction, set() {}, bind: (work: unknown) => work, run() {} };
      if (!isSqlite) Sequelize.useCLS(current);
      // MySQL commits on a change to the schema, so there too the transaction starts after the settings.
      const startsAfter = sequelize.getDialect() !== "postgres";
      for (const sql of startsAfter ? [...setUp, "BEGIN"] : setUp) await query(sql);
    },
    async close() {
      await transaction?.rollback();
      await sequelize.close();
    },
  };
}

export const sequelize: Adapter = {
  title: "Sequelize 6",
  target: { name: "sequelize" },
  styles: ["schema"],
  readsInfinityAsNumber: true,
  ownRules: [],
  strategies: ["include", "separate", "getter"],
  packages: { sequelize: fromRoot("node_modules/sequelize") },
  parsesAsJson: ({ name, type }, { kind, checks }, { product }) =>
    product === "MariaDB" &&
    (kind === "view"
      ? type.name === "longtext"
      : checks.some((check) => check.name === name && check.expression.startsWith("json_valid("))),
  compilerOptions: () => ({}),
  open,
};

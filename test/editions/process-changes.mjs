// Runs in a compiled project. Prints what importing the generated code, and then using it, changed in the process.
import { createRequire } from "node:module";

const [target, driverPackage] = process.argv.slice(2);
const url = process.env.DATABASE_URL;
// The stand-in for SQL Server has no rows to read, so there nothing connects and the code is only imported.
const isUsable = !url.startsWith("mssql:");
const { cache } = createRequire(import.meta.url);
const loaded = (pattern) =>
  Object.keys(cache).flatMap((path) => (pattern.test(path) ? [cache[path].exports] : []));

// `plain` is a use of the ORM without generated code. It loads the driver, and lets the ORM set itself up.
const orms = {
  async typeorm() {
    const typeorm = await import("typeorm");
    const options = url.startsWith("sqlite:")
      ? { type: "better-sqlite3", database: url.slice("sqlite:".length) }
      : { type: url.split(":")[0], url };
    return {
      modules: [typeorm],
      // What its decorators are given, and the factories that each DataSource registers anew.
      ownStores: [typeorm.getMetadataArgsStorage(), typeorm.QueryBuilder.queryBuilderRegistry],
      async plain() {
        const dataSource = new typeorm.DataSource(options);
        if (isUsable) await (await dataSource.initialize()).destroy();
      },
      async use({ dataSource }) {
        await dataSource.initialize();
        const entities = dataSource.entityMetadatas.filter(({ isJunction }) => !isJunction);
        for (const { target } of entities) await dataSource.manager.find(target);
        await dataSource.destroy();
        return entities.length;
      },
    };
  },
  async "mikro-orm"() {
    const driver = await import(driverPackage);
    // Version 7 has its decorators in a package of their own, which loads reflect-metadata.
    if (!driver.Entity) await import("@mikro-orm/decorators/legacy");
    const address = url.startsWith("sqlite:") ? { dbName: url.slice("sqlite:".length) } : { clientUrl: url };
    return {
      modules: [driver],
      // What its decorators and schemas are given, and its cache of one instance for each type.
      ownStores: [driver.MetadataStorage.getMetadata(), driver.EntitySchema.REGISTRY, driver.Type.types],
      async plain() {
        if (!isUsable) return;
        const orm = await driver.MikroORM.init({ ...address, discovery: { warnWhenNoEntities: false } });
        await orm.em.execute("SELECT 1");
        await orm.close();
      },
      async use({ default: config }, { entities }) {
        const orm = await driver.MikroORM.init(config);
        const metadata = entities.map((entity) => orm.getMetadata().get(entity.meta?.class ?? entity));
        const readable = metadata.filter((meta) => !meta.abstract && !meta.embeddable);
        for (const meta of readable) await orm.em.fork().findAll(meta.class);
        await orm.close();
        return readable.length;
      },
    };
  },
  async sequelize() {
    const sequelize = await import("sequelize");
    return {
      modules: [sequelize],
      ownStores: [],
      async plain() {
        const instance = new sequelize.Sequelize(url, { logging: false });
        if (isUsable) await instance.authenticate();
        await instance.close();
      },
      async use({ sequelize: instance }, { entities }) {
        for (const model of entities) await model.findAll();
        await instance.close();
        return entities.length;
      },
    };
  },
};

/** Registries that are hidden in closures, by what their functions answer. */
function hiddenRegistries() {
  const entries = [["TZ", process.env.TZ]];
  for (const { QueryBuilder } of loaded(/query-builder.QueryBuilder\.js$/)) {
    for (const [name, factory] of Object.entries(QueryBuilder.queryBuilderRegistry)) {
      entries.push([`TypeORM's factory of ${name}`, String(factory)]);
    }
  }
  for (const types of loaded(/pg-types.index\.js$/)) {
    for (let oid = 0; oid < 5000; oid++)
      entries.push([`pg's parser of type ${oid}`, types.getTypeParser(oid)]);
  }
  for (const storeOf of loaded(/sequelize.lib.dialects.parserStore\.js$/)) {
    const names =
      "DATETIME TIMESTAMP DATE TIME TINY BIT LONGLONG JSON GEOMETRY BLOB FLOAT REAL BOOLEAN INTEGER";
    for (const dialect of ["postgres", "mysql", "sqlite"]) {
      for (const name of `${names} ${names.toLowerCase()}`.split(" ")) {
        entries.push([`Sequelize's ${dialect} parser of ${name}`, storeOf(dialect).get(name)]);
      }
    }
  }
  return new Map(entries);
}

/** The numbers that a regular expression and MikroORM keep for themselves. */
const counters = ["lastIndex", "counter"];

/** An object's prototype, properties and entries. No getter is called. */
function contentsOf(object) {
  const contents = new Map([["[[Prototype]]", Object.getPrototypeOf(object)]]);
  for (const key of Reflect.ownKeys(object)) {
    const { value, get, set } = Object.getOwnPropertyDescriptor(object, key);
    if (!counters.includes(key)) contents.set(key, value ?? get ?? set);
  }
  if (isCollection(object)) for (const [key, value] of object.entries()) contents.set(key, value);
  return contents;
}

const isCollection = (object) => [Map.prototype, Set.prototype].includes(Object.getPrototypeOf(object));

/** Everything that can be reached from the loaded packages and from the language's globals. */
function record({ modules, ownStores }) {
  const paths = new Map();
  // pg's parser notes each message's length on a constant for its kind.
  const messages = loaded(/pg-protocol.dist.messages\.js$/)
    .flatMap(Object.values)
    .filter((value) => typeof value === "object");
  const skipped = new Set([...ownStores, ...messages, process, cache]);
  const visit = (value, path) => {
    const isWalkable = Object(value) === value && !ArrayBuffer.isView(value);
    if (isWalkable && !skipped.has(value) && !paths.has(value)) paths.set(value, path);
  };
  for (const module of modules) for (const [name, value] of Object.entries(module)) visit(value, name);
  for (const [path, { exports }] of Object.entries(cache))
    visit(exports, path.replace(/.*node_modules./, ""));
  visit(globalThis, "globalThis");
  const records = [];
  // The map grows while it is read.
  for (const [object, path] of paths) {
    const contents = contentsOf(object);
    records.push({ path, contents, read: () => contentsOf(object) });
    for (const [key, value] of contents) visit(value, `${path}.${nameOf(key)}`);
  }
  return [...records, { path: "process", contents: hiddenRegistries(), read: hiddenRegistries }];
}

const nameOf = (key) => (Object(key) === key ? "(an object)" : String(key));

function changesIn(records) {
  return records.flatMap(({ path, contents, read }) => {
    const now = read();
    const keys = [...new Set([...contents.keys(), ...now.keys()])];
    return keys
      .filter((key) => !Object.is(contents.get(key), now.get(key)))
      .map((key) => `${path}.${nameOf(key)}`);
  });
}

const orm = await orms[target]();
await orm.plain();
// Node makes some globals when they are first looked at.
contentsOf(globalThis);
const records = record(orm);
const index = await import("./dist/index.js");
const dataSource = await import("./dist/data-source.js");
const onImport = changesIn(records);
const use = isUsable && { entities: await orm.use(dataSource, index), onUse: changesIn(records) };
process.stdout.write(JSON.stringify({ onImport, ...use }));

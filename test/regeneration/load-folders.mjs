// Loads each compiled folder in its ORM, reads every entity, and prints the columns that the ORM has for each table.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const loaders = {
  async typeorm(load, database) {
    const { DataSource } = await import("typeorm");
    const { GeneratedDataSource = DataSource, entities } = await load("index");
    const source = await new GeneratedDataSource({ type: "better-sqlite3", database, entities }).initialize();
    const tables = source.entityMetadatas.filter(({ isJunction }) => !isJunction);
    for (const { target, relations } of tables)
      await source.manager.find(target, {
        relations: Object.fromEntries(relations.map(({ propertyName }) => [propertyName, true])),
      });
    await source.destroy();
    return tables.map(({ tableName, columns }) => [
      tableName,
      columns.map(({ databaseName }) => databaseName),
    ]);
  },
  async "mikro-orm"(load, dbName) {
    const { MikroORM } = await import("@mikro-orm/better-sqlite");
    const orm = await MikroORM.init({ ...(await load("orm-options")).ormOptions, dbName });
    const tables = Object.values(orm.getMetadata().getAll()).filter(
      ({ pivotTable, tableName, abstract }) =>
        tableName && tableName !== "orm_options_guard" && !pivotTable && !abstract,
    );
    for (const { className } of tables) await orm.em.fork().findAll(className, { populate: ["*"] });
    await orm.close();
    const isStored = ({ persist, kind }) => persist !== false && (kind === "scalar" || kind === "m:1");
    return tables.map(({ tableName, props }) => [
      tableName,
      props.filter(isStored).flatMap(({ fieldNames }) => fieldNames),
    ]);
  },
  async sequelize(load, storage) {
    const { Sequelize } = await import("sequelize");
    const { initModels, entities } = await load("index");
    const sequelize = new Sequelize({ dialect: "sqlite", storage, logging: false });
    initModels(sequelize);
    for (const model of entities) await model.findAll({ include: Object.keys(model.associations) });
    await sequelize.close();
    return entities.map((model) => [
      model.tableName,
      Object.values(model.getAttributes()).map(({ field }) => field),
    ]);
  },
};

const results = {};
for (const [name, target] of Object.entries(JSON.parse(readFileSync("folders.json", "utf8")))) {
  const load = (file) => import(pathToFileURL(resolve("built", name, `${file}.js`)).href);
  results[name] = await loaders[target](load, `${name}.db`).then(
    (tables) => Object.fromEntries(tables.map(([table, columns]) => [table, columns.sort()])),
    String,
  );
}
process.stdout.write(JSON.stringify(results));

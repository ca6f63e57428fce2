const imports = 'import { Note } from "./out/index.js";';

/** For each target, a program that prints how many notes it finds through the data source in `out`. */
export const countingPrograms = {
  typeorm: `${imports}
    const { dataSource } = await import("./out/data-source.js");
    await dataSource.initialize();
    console.log(await dataSource.manager.count(Note));
    await dataSource.destroy();`,
  "mikro-orm": `${imports}
    const { MikroORM } = await import("@mikro-orm/core");
    const orm = await MikroORM.init((await import("./out/data-source.js")).default);
    console.log(await orm.em.fork().count(Note));
    await orm.close();`,
  sequelize: `${imports}
    const { sequelize } = await import("./out/data-source.js");
    console.log(await Note.count());
    await sequelize.close();`,
};

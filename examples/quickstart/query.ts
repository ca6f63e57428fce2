import { join } from "node:path";
import { DataSource } from "typeorm";
import { entities, growerSchema } from "./generated/index.js";

const database = join(import.meta.dirname, "../shop.db");
const dataSource = await new DataSource({ type: "better-sqlite3", database, entities }).initialize();

const growers = await dataSource.getRepository(growerSchema).find({
  relations: { seeds: { soils: true } },
  order: { name: "ASC", seeds: { name: "ASC", soils: { name: "ASC" } } },
});
for (const grower of growers) {
  for (const seed of grower.seeds ?? []) {
    const soils = seed.soils?.map((soil) => soil.name).join(" or ");
    console.log(`${grower.name} grows ${seed.name} in ${soils}`);
  }
}

await dataSource.destroy();

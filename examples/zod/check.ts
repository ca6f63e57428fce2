import { join } from "node:path";
import { DataSource } from "typeorm";
import { entities, seedSchema } from "./generated/index.js";
import { seedRow } from "./generated/schemas/seed.js";

const database = join(import.meta.dirname, "../shop.db");
const dataSource = await new DataSource({ type: "better-sqlite3", database, entities }).initialize();

const seeds = await dataSource.getRepository(seedSchema).find({ order: { id: "ASC" } });
for (const seed of seeds) console.log(JSON.stringify(seedRow.parse(seed)));
console.log(`A winter seed parses: ${seedRow.safeParse({ ...seeds[0], season: "winter" }).success}`);

await dataSource.destroy();

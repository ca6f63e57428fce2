import { NestFactory } from "@nestjs/core";
import { SeedsService } from "./seeds.module.js";

const root = process.argv.includes("--plain")
  ? (await import("./plain-app.module.js")).PlainAppModule
  : (await import("./app.module.js")).AppModule;
const app = await NestFactory.createApplicationContext(root, { logger: ["error"] });
const service = app.get(SeedsService);

await service.delay("Kale", 5);
for (const { name, grower, soils = [], daysToHarvest } of await service.list()) {
  const kinds = soils.map((soil) => soil.name).sort();
  console.log(`${name} from ${grower?.name}: ${kinds.join(" or ")}, ${daysToHarvest ?? "unknown"} days`);
}

await app.close();

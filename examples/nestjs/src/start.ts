import type { INestApplication } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { DocumentBuilder, SwaggerModule } from "@nestjs/swagger";
import { AppModule } from "./app.module";

export async function start(port: number): Promise<INestApplication> {
  const app = await NestFactory.create(AppModule, { logger: ["error"] });
  const info = new DocumentBuilder().setTitle("Seed shop").build();
  SwaggerModule.setup("api", app, SwaggerModule.createDocument(app, info));
  await app.listen(port, "127.0.0.1");
  return app;
}

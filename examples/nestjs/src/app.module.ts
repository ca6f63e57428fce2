import { Module, ValidationPipe } from "@nestjs/common";
import { APP_PIPE } from "@nestjs/core";
import { TypeOrmModule } from "@nestjs/typeorm";
import { entities } from "./generated";
import { EntitiesModule } from "./generated/entities.module";
import { SeedsController } from "./seeds/seeds.controller";

@Module({
  imports: [TypeOrmModule.forRoot({ type: "better-sqlite3", database: "shop.db", entities }), EntitiesModule],
  controllers: [SeedsController],
  providers: [{ provide: APP_PIPE, useValue: new ValidationPipe({ transform: true, whitelist: true }) }],
})
export class AppModule {}

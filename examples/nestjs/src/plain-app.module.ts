import { Module } from "@nestjs/common";
import { TypeOrmModule } from "@nestjs/typeorm";
import { SeedsModule } from "./seeds.module.js";

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: "better-sqlite3",
      database: "../shop.db",
      entities: [`${import.meta.dirname}/**/*.entity{.ts,.js}`],
    }),
    SeedsModule,
  ],
})
export class PlainAppModule {}

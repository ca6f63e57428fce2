import { Module } from "@nestjs/common";
import { TypeOrmModule } from "@nestjs/typeorm";
import { dataSource } from "./generated/data-source.js";
import { SeedsModule } from "./seeds.module.js";

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      useFactory: () => dataSource.options,
      dataSourceFactory: async () => dataSource,
    }),
    SeedsModule,
  ],
})
export class AppModule {}

import { Injectable, Module } from "@nestjs/common";
import { InjectRepository, TypeOrmModule } from "@nestjs/typeorm";
import { Repository } from "typeorm";
import { Seed } from "./generated/index.js";

@Injectable()
export class SeedsService {
  constructor(@InjectRepository(Seed) private readonly seeds: Repository<Seed>) {}

  list(): Promise<Seed[]> {
    return this.seeds.find({ relations: { grower: true, soils: true }, order: { name: "ASC" } });
  }

  async delay(name: string, days: number): Promise<void> {
    const seed = await this.seeds.findOneByOrFail({ name });
    seed.daysToHarvest = (seed.daysToHarvest ?? 0) + days;
    await this.seeds.save(seed);
  }
}

@Module({ imports: [TypeOrmModule.forFeature([Seed])], providers: [SeedsService] })
export class SeedsModule {}

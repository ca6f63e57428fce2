import {
  Body,
  Controller,
  Delete,
  Get,
  NotFoundException,
  Param,
  ParseIntPipe,
  Patch,
  Post,
} from "@nestjs/common";
import { ApiCreatedResponse, ApiOkResponse } from "@nestjs/swagger";
import { InjectRepository } from "@nestjs/typeorm";
import { IsNull, Repository } from "typeorm";
import { Seed } from "../generated";
import { CreateSeedDto, SeedResponse, UpdateSeedDto } from "../generated/dto/seed.dto";

@Controller("seeds")
export class SeedsController {
  constructor(@InjectRepository(Seed) private readonly seeds: Repository<Seed>) {}

  @Get(":id")
  @ApiOkResponse({ type: SeedResponse })
  async read(@Param("id", ParseIntPipe) id: number): Promise<Seed> {
    const seed = await this.seeds.findOne({ where: { id }, relations: { grower: true } });
    if (!seed) throw new NotFoundException();
    return seed;
  }

  @Post()
  @ApiCreatedResponse({ type: SeedResponse })
  async create(@Body() body: CreateSeedDto): Promise<Seed> {
    const { id } = await this.seeds.save(this.seeds.create(body));
    return this.read(id);
  }

  @Patch(":id")
  @ApiOkResponse({ type: SeedResponse })
  async update(@Param("id", ParseIntPipe) id: number, @Body() body: UpdateSeedDto): Promise<Seed> {
    await this.seeds.update({ id, deletedAt: IsNull() }, body);
    return this.read(id);
  }

  @Delete(":id")
  async remove(@Param("id", ParseIntPipe) id: number): Promise<void> {
    await this.seeds.softDelete(id);
  }
}

import { once } from "node:events";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { start } from "../support/cli.js";
import { createDatabase, type TestDatabase } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import { fromRoot } from "../support/paths.js";
import { fixture } from "../support/schemas.js";
import { typeErrors } from "../support/user-project.js";
import { presetProject, targets } from "./preset-project.js";

/** What an application writes for its ORM. Each passes the DTO on as it is. */
const orms = {
  typeorm: {
    imports: `import { InjectRepository, TypeOrmModule } from "@nestjs/typeorm";
      import { Repository } from "typeorm";
      import { dataSource } from "./entities/data-source.js";`,
    root: "TypeOrmModule.forRoot(dataSource.options)",
    injected: "@InjectRepository(Item) readonly items: Repository<Item>",
    create: "await this.items.save(this.items.create(body));",
    read: "await this.items.findOneByOrFail({ id: 1 })",
  },
  "mikro-orm": {
    imports: `import { EntityRepository } from "@mikro-orm/core";
      import { InjectRepository, MikroOrmModule } from "@mikro-orm/nestjs";
      import config from "./entities/data-source.js";`,
    root: "MikroOrmModule.forRoot(config)",
    injected: "@InjectRepository(Item) readonly items: EntityRepository<Item>",
    create: "this.items.create(body, { partial: true }); await this.items.getEntityManager().flush();",
    read: "await this.items.findOneOrFail(1)",
  },
  sequelize: {
    imports: 'import { Sequelize } from "sequelize";',
    root: "",
    injected: "readonly sequelize: Sequelize",
    create: "await Item.create(body);",
    read: "await Item.findByPk(1)",
  },
};

const application = ({ imports, root, injected, create, read }: (typeof orms)["typeorm"]) => `
  import { Body, Controller, Get, Module, Patch, Post, ValidationPipe } from "@nestjs/common";
  import { NestFactory } from "@nestjs/core";
  import { ApiOkResponse, DocumentBuilder, SwaggerModule } from "@nestjs/swagger";
  import { CreateItemDto, ItemResponse, UpdateItemDto } from "./entities/dto/item.dto.js";
  import { EntitiesModule } from "./entities/entities.module.js";
  import { Item } from "./entities/index.js";
  import { ItemRowSchema } from "./entities/zod/item.js";
  ${imports}

  @Controller()
  class Items {
    constructor(${injected}) {}
    @Post() async create(@Body() body: CreateItemDto) { ${create} }
    @Patch() update(@Body() body: UpdateItemDto) { return body; }
    @Get() @ApiOkResponse({ type: ItemResponse }) async read() { return ${read}; }
    @Get("zod") async problems() { return ItemRowSchema.safeParse(${read}).error?.issues ?? []; }
  }

  @Module({ imports: [EntitiesModule, ${root}], controllers: [Items] })
  class AppModule {}

  const app = await NestFactory.create(AppModule, { logger: ["error"] });
  app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }));
  SwaggerModule.setup("api", app, SwaggerModule.createDocument(app, new DocumentBuilder().build()));
  await app.listen(0, "127.0.0.1");
  console.log(await app.getUrl());`;

describe.runIf(isFullRun).each(targets)("an application with the nestjs preset on %s", (target) => {
  // MikroORM takes a foreign key through its navigation.
  const maker = target === "mikro-orm" ? "maker" : "makerId";
  const required = {
    [maker]: 1,
    name: "Lamp",
    serialNumber: "9007199254740993",
    price: "-123.45",
    settings: [1],
  };
  let database: TestDatabase;
  let server: ReturnType<typeof start>;
  let url: string;

  beforeAll(async () => {
    database = await createDatabase("postgres", fixture("presets", "postgres"));
    const cwd = presetProject(["nestjs", "zod"], { "src/main.ts": application(orms[target]) });
    const columns = {
      "*.created_at": { role: "created" },
      "*.secret": { hidden: true },
      "*.extras": { type: "Record<string, unknown>" },
    } as const;
    await generate({ cwd, source: database.url, target, templates: "templates", columns });
    expect(await typeErrors(cwd)).toBe("");
    // TypeScript 5 emits the decorator metadata that Nest needs.
    await start(process.execPath, [fromRoot("node_modules/typescript/bin/tsc"), "--noCheck"], { cwd })
      .finished;
    server = start(process.execPath, ["dist/main.js"], { cwd, env: { DATABASE_URL: database.url } });
    await Promise.race([once(server.child.stdout, "data"), server.finished]);
    url = server.output.stdout.trim();
    expect(url, server.output.stderr).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  });

  afterAll(async () => {
    server?.child.kill();
    await server?.finished;
    await database?.drop();
  });

  const read = async (path: string) => JSON.parse(await (await fetch(url + path)).text());

  /** The properties that the application refuses. */
  async function refused(method: string, body: object) {
    const headers = { "content-type": "application/json" };
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
    if (response.ok) return [];
    expect(response.status, server.output.stderr).toBe(400);
    const { message } = (await response.json()) as { message: string[] };
    return [...new Set(message.map((text) => text.replace(/^(property|each value in) /, "").split(" ")[0]))];
  }

  test("stores a good body, with defaults for what it leaves out", async () => {
    const optional = {
      note: null,
      mood: "it's */",
      moods: ["calm"],
      tags: ["a", "b"],
      madeOn: "2024-02-29",
      soldAt: "2024-03-01T12:00:00.000Z",
      code: "00000000-0000-0000-0000-000000000001",
    };
    expect(await refused("POST", { ...required, ...optional, photo: "AQI=", secret: "s" })).toEqual([]);
    const photo = { type: "Buffer", data: [1, 2] };
    expect(await read("/")).toMatchObject({
      ...required,
      ...optional,
      photo,
      makerId: 1,
      stock: 7,
      doubled: 14,
    });
    expect(await database.query("SELECT secret FROM items")).toEqual([{ secret: "s" }]);
    expect(await read("/")).not.toHaveProperty("secret");
    expect(await read("/zod")).toEqual([]);
    expect(await refused("POST", required)).toEqual([]);
  });

  test("refuses each bad value, in a create and in an update", async () => {
    const bad = {
      [maker]: [null, "1", 1.5, 2 ** 31],
      name: [null, "Longer", 1],
      stock: [null, 40_000],
      mood: ["angry", ["calm"]],
      moods: [null, "calm", ["angry"]],
      tags: ["a", [1]],
      serialNumber: [null, 1, "1.5"],
      price: [null, 1, "1234", "1.234"],
      madeOn: ["2023-02-29", "2024-03-01T12:00:00Z"],
      soldAt: [0, "2024-03-01T12:00:00", "2023-02-29T12:00:00Z"],
      code: ["1"],
      settings: [null],
      extras: [[1], "a"],
      photo: ["not base64", [1]],
      id: [1],
      doubled: [1],
      createdAt: ["2024-03-01T12:00:00Z"],
    };
    for (const [name, values] of Object.entries(bad)) {
      for (const value of values) {
        expect(await refused("POST", { ...required, [name]: value }), String(value)).toEqual([name]);
        expect(await refused("PATCH", { [name]: value }), String(value)).toEqual([name]);
      }
    }
    expect(await refused("POST", {})).toEqual(Object.keys(required));
    expect(await refused("PATCH", {})).toEqual([]);
    expect(await refused("PATCH", { note: null, mood: null, tags: null, soldAt: null, photo: null })).toEqual(
      [],
    );
  });

  test("describes them in its OpenAPI document", async () => {
    const { CreateItemDto, UpdateItemDto, ItemResponse, MakerResponse } = (await read("/api-json")).components
      .schemas;
    const moods = ["calm", "it's */"];
    expect(CreateItemDto.required).toEqual(Object.keys(required));
    expect(CreateItemDto.properties).toEqual({
      [maker]: { type: "integer", format: "int32" },
      name: { type: "string", maxLength: 5 },
      note: { type: "string", nullable: true, description: '*/ "${x}" \\' },
      stock: { type: "integer", minimum: -32768, maximum: 32767 },
      mood: { type: "string", enum: [...moods, null], nullable: true },
      moods: { type: "array", items: { type: "string", enum: moods } },
      tags: { type: "array", items: { type: "string" }, nullable: true },
      serialNumber: { type: "string", pattern: "^-?\\d{1,19}$" },
      price: { type: "string", pattern: "^-?\\d{1,3}(\\.\\d{1,2})?$" },
      madeOn: { type: "string", format: "date", nullable: true },
      soldAt: { type: "string", format: "date-time", nullable: true },
      code: { type: "string", format: "uuid", nullable: true },
      settings: { oneOf: expect.arrayContaining([{ type: "array", items: {} }, { type: "string" }]) },
      extras: { type: "object", additionalProperties: true, nullable: true },
      photo: { type: "string", format: "byte", nullable: true },
      secret: { type: "string", nullable: true, writeOnly: true },
    });
    expect(UpdateItemDto).toEqual({ type: "object", properties: CreateItemDto.properties });
    expect(ItemResponse.required).toEqual(
      expect.arrayContaining(["id", "note", "photo", "doubled", "createdAt"]),
    );
    expect(ItemResponse.properties).not.toHaveProperty("secret");
    expect(MakerResponse.properties.items).toEqual({
      type: "array",
      items: { $ref: "#/components/schemas/ItemResponse" },
    });
  });
});

// One program over the features of TypeORM's manual. It is sent to the child process as text.
import type * as Validator from "class-validator";
import type * as TypeOrm from "typeorm";
import type { LoadedTypeOrm } from "./adapter.js";

/** Runs on the generated entities, or on those that it writes by hand, and undoes what it did. */
export async function everydayProgram(
  { dataSource: generated, classes, load }: LoadedTypeOrm,
  isByHand: boolean,
) {
  const { DataSource, EntitySchema, In, Like, MoreThan } = (await load("typeorm")) as typeof TypeOrm;
  const { validate, IsString, MaxLength, Allow } = (await load("class-validator")) as typeof Validator;
  const isPostgres = generated.options.type === "postgres";

  function byHand() {
    const own = {
      Author: class Author {
        declare code: string;
      },
      Post: class Post {
        declare id: number;
      },
      Tag: class Tag {
        declare code: string;
      },
    };
    const time = isPostgres ? "timestamptz" : "datetime";
    const code = { type: "char", length: 4, primary: true } as const;
    const schemas: TypeOrm.EntitySchemaOptions<TypeOrm.ObjectLiteral>[] = [
      {
        name: "Author",
        columns: { code, name: { type: "varchar" } },
        relations: { posts: { type: "one-to-many", target: "Post", inverseSide: "author", cascade: true } },
      },
      {
        name: "Post",
        columns: {
          id: { type: "int", primary: true },
          authorCode: { type: "char", name: "author_code", nullable: true },
          title: { type: "varchar" },
          views: { type: "int", default: 0 },
          meta: { type: "json", nullable: true },
          deletedAt: { type: time, name: "deleted_at", nullable: true, deleteDate: true },
        },
        relations: {
          author: {
            type: "many-to-one",
            target: "Author",
            inverseSide: "posts",
            joinColumn: { name: "author_code" },
          },
          tags: {
            type: "many-to-many",
            target: "Tag",
            inverseSide: "posts",
            joinTable: {
              name: "post_tag",
              joinColumn: { name: "post_id" },
              inverseJoinColumn: { name: "tag_code" },
            },
          },
        },
      },
      {
        name: "Tag",
        columns: { code, label: { type: "varchar" } },
        relations: { posts: { type: "many-to-many", target: "Post", inverseSide: "tags" } },
      },
    ];
    const entities = schemas.map((one) => new EntitySchema({ ...one, target: own[one.name as "Tag"] }));
    return { own, source: new DataSource({ ...generated.options, entities }) };
  }

  const hand = isByHand ? byHand() : undefined;
  const dataSource = (await hand?.source.initialize()) ?? generated;
  const { Author, Post, Tag } = (hand?.own ?? classes) as Record<
    "Author" | "Post" | "Tag",
    (typeof classes)[string]
  >;
  const runner = dataSource.createQueryRunner();
  const { manager } = runner;
  const results: Record<string, unknown> = {};
  const rows = () => manager.query("select id, author_code, title, views from post order by id");
  const author = (options: object) => manager.findOneOrFail(Author, { where: { code: "anna" }, ...options });
  const order = { id: "ASC" } as const;
  await runner.startTransaction();

  const tags = await manager.save(Tag, [
    { code: "news", label: "News" },
    { code: "tips", label: "Tips" },
  ]);
  const posts = [1, 2, 3].map((id) => ({
    id,
    title: `p${id}`,
    meta: { mass: 5.97e24 },
    tags: tags.slice(0, id),
  }));
  results.cascade = await manager.save(manager.create(Author, { code: "anna", name: "Anna", posts }));
  results.relationIds = [
    await manager.find(Post, { loadRelationIds: true, order }),
    await manager.find(Author, { loadRelationIds: true }),
    await manager.find(Post, {
      loadRelationIds: { relations: ["tags"] },
      relations: { author: true },
      order,
    }),
    await manager.find(Post, {
      loadRelationIds: { relations: ["author"] },
      relations: { tags: true },
      order,
    }),
    await manager.find(Author, { loadRelationIds: { relations: ["posts"], disableMixedMap: true } }),
    await manager
      .createQueryBuilder(Post, "p")
      .loadRelationIdAndMap("p.tagCodes", "p.tags")
      .orderBy("p.id")
      .getMany(),
  ];
  results.page = await manager.findAndCount(Post, {
    relations: { tags: true },
    order: { ...order, tags: { code: "ASC" } },
    where: { title: Like("p%") },
    skip: 1,
    take: 3,
  });
  results.byQuery = await author({ relations: { posts: true }, relationLoadStrategy: "query" }).then(
    ({ posts }) => posts.length,
  );
  results.lock = await author({
    relations: { posts: true },
    relationLoadStrategy: "query",
    lock: { mode: "pessimistic_write" },
  }).then(({ posts }) => posts.length);

  await manager.softDelete(Post, 3);
  await manager.save(await author({ relations: { posts: true } }));
  results.softDelete = [
    await manager.count(Post),
    await manager.count(Post, { withDeleted: true }),
    await rows(),
  ];
  await manager.restore(Post, 3);

  await manager.save(Post, { id: 1, views: 5 });
  await manager.save(Post, { id: 1, meta: { mass: 5.97e24, seen: true } });
  await manager.increment(Post, { id: In([1, 2]) }, "views", 2);
  results.partial = await manager.find(Post, {
    select: { id: true, views: true, meta: true },
    where: { views: MoreThan(0) },
    order,
  });
  await manager.upsert(
    Post,
    [
      { id: 2, title: "again" },
      { id: 4, title: "p4" },
    ],
    ["id"],
  );
  await manager
    .createQueryBuilder()
    .insert()
    .into(Tag)
    .values({ code: "news", label: "Other" })
    .orIgnore()
    .execute();
  results.upsert = [await rows(), await manager.find(Tag, { order: { code: "ASC" } })];

  await manager.createQueryBuilder().relation(Post, "tags").of(1).addAndRemove(["tips"], ["news"]);
  const first = await manager.findOneOrFail(Post, {
    where: { id: 1 },
    relations: { tags: true, author: true },
  });
  results.serialised = JSON.stringify(first, ["id", "title", "tags", "author", "code", "deletedAt"]);
  results.keys = Object.keys(first).sort();
  MaxLength(3)(Tag.prototype, "label");
  for (const decorate of [IsString(), Allow()]) decorate(Tag.prototype, "code");
  const errors = await validate(first.tags[0], { whitelist: true, forbidNonWhitelisted: true });
  results.validation = errors.flatMap(({ property, value }) => (value === undefined ? [] : property));
  await manager.remove(first);
  results.removed = await manager.query("select post_id, tag_code from post_tag order by 1, 2");

  // PostgreSQL would need one more package for this.
  const streamed: unknown[] = [];
  const titles = manager.createQueryBuilder(Post, "p").select("p.title").orderBy("p.id");
  for await (const row of isPostgres ? [] : await titles.stream()) streamed.push(row);
  results.stream = streamed;

  await runner.rollbackTransaction();
  await runner.release();
  await hand?.source.destroy();
  return JSON.parse(JSON.stringify(results));
}

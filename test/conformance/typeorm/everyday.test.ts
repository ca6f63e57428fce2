// Everyday use of TypeORM gives on generated entities what it gives on hand-written ones.
import type * as TypeOrm from "typeorm";
import { expect, test } from "vitest";
import { casesOfRun, isFullRun } from "../../support/full-run.js";
import { fromRoot } from "../../support/paths.js";
import { usualBuild, withSession } from "../conform.js";
import { on } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { legacyTypeorm, typeorm, type LoadedTypeOrm } from "./adapter.js";
import { edit } from "./edit.js";
import { everydayProgram } from "./everyday-program.js";

const blog = (time: string) => `
create table author(code char(4) primary key, name varchar(40) not null);
create table post(id int primary key, author_code char(4), title varchar(40) not null, views int not null default 0, meta json, deleted_at ${time},
  foreign key(author_code) references author(code));
create table tag(code char(4) primary key, label varchar(40) not null);
create table post_tag(post_id int not null, tag_code char(4) not null, primary key(post_id, tag_code),
  foreign key(post_id) references post(id), foreign key(tag_code) references tag(code));`;

const blogs = [
  ...on("postgres", "everyday use", blog("timestamptz")),
  ...on("mysql8", "everyday use", blog("datetime")),
];

describeSchemas(casesOfRun(blogs), ({ generate }, { engine }) => {
  const runs = [
    { adapter: typeorm, safeguards: "all" },
    { adapter: typeorm, safeguards: "needed" },
    { adapter: legacyTypeorm, safeguards: engine === "postgres" ? "needed" : "all" },
  ] as const;
  test.for(casesOfRun(runs))(
    "$adapter.title with $safeguards safeguards",
    async ({ adapter, safeguards }) => {
      const packages = { ...adapter.packages, "class-validator": fromRoot("node_modules/class-validator") };
      const project = await generate({ ...adapter, packages }, "schema", { safeguards });
      edit(project, "post.schema.ts", 'name: "deleted_at",', 'name: "deleted_at", deleteDate: true,');
      edit(project, "author.schema.ts", 'inverseSide: "author"', 'inverseSide: "author", cascade: true');
      await withSession(project, async (orm) => {
        const byHand = await orm.run(everydayProgram, true);
        expect(byHand).toMatchObject({
          lock: 3,
          softDelete: [2, 3, expect.anything()],
          validation: ["label"],
        });
        expect(await orm.run(everydayProgram, false)).toEqual(byHand);
      });
    },
  );
});

const kinds = (uuid: string) => `
create table shift(id int primary key, starts_at datetime not null);
create table voucher(id char(36) primary key default ${uuid}, code varchar(9) not null unique, label varchar(9) not null);`;

const badge = `
create table badge(id char(36) not null primary key, label varchar(9) not null);
create trigger fill before insert on badge for each row set new.id = coalesce(new.id, 'filled');`;

async function useTimes({ manager, classes: { Shift }, load }: LoadedTypeOrm) {
  const { MoreThan } = (await load("typeorm")) as typeof TypeOrm;
  const texts = ["2024-05-01T10:00:00.000Z", "2024-05-01T12:00:00+02:00", "2024-05-01 10:00:00"];
  await manager.save(
    Shift!,
    texts.map((startsAt, id) => ({ id: id + 1, startsAt })),
  );
  const later = manager
    .createQueryBuilder(Shift!, "s")
    .where({ startsAt: MoreThan(new Date("2024-05-01T11:00:00Z")) });
  const earlier = later.clone().where({ startsAt: MoreThan(new Date("2024-05-01T09:00:00Z")) });
  const streamed = async (query: typeof later) => (await (await query.stream()).toArray()).length;
  return {
    stored: (await manager.query("select distinct cast(starts_at as char) as at from shift")).map(
      ({ at }: { at: string }) => at,
    ),
    streamed: [await streamed(later), await streamed(earlier)],
  };
}

async function useConflicts({ manager, classes: { Voucher } }: LoadedTypeOrm) {
  const { id } = await manager.save(manager.create(Voucher!, { code: "a", label: "first" }));
  const [upserted, ignored, fresh] = ["a", "a", "b"].map((code) =>
    manager.create(Voucher!, { code, label: "second" }),
  );
  await manager.upsert(Voucher!, upserted!, ["code"]);
  await manager.upsert(Voucher!, upserted!, ["code"]);
  await manager.createQueryBuilder().insert().into(Voucher!).values([ignored!, fresh!]).orIgnore().execute();
  const stored = await manager.find(Voucher!, { order: { code: "ASC" } });
  return {
    keepsKey: stored[0]!.id === id && stored[0]!.label === "second",
    givesNewKey: stored[1]!.id === fresh!.id,
    inventsKey: [upserted, ignored].some((row) => row!.id !== undefined && row!.id !== id),
  };
}

const inEachEdition = [
  { adapter: typeorm, config: { edition: 3 }, isPlain: true },
  { adapter: typeorm, config: { edition: 2 }, isPlain: false },
  { adapter: legacyTypeorm, config: { edition: 1, timeZone: "UTC" }, isPlain: true },
] as const;

describeSchemas(isFullRun ? on("mysql8", "times and conflicts", kinds("(uuid())")) : [], ({ generate }) => {
  test.for(inEachEdition)(
    "in edition $config.edition, they come out right",
    async ({ adapter, config, isPlain }) => {
      await withSession(
        await generate(adapter, "decorators", config),
        async (orm) => {
          await orm.begin([]);
          expect(await orm.run(useTimes)).toEqual({ stored: ["2024-05-01 10:00:00"], streamed: [0, 3] });
          // By default TypeORM makes the key itself, as for a hand-written entity, and leaves it on the object.
          const inventsKey = config.edition === 3;
          expect(await orm.run(useConflicts)).toEqual({ keepsKey: true, givesNewKey: true, inventsKey });
        },
        { ...usualBuild, isPlain },
      );
    },
  );
});

describeSchemas(
  isFullRun ? on("mysql", "a key with no default that a trigger fills", badge) : [],
  ({ generate }) => {
    test.for(inEachEdition)(
      "in edition $config.edition, it may be left out",
      async ({ adapter, config, isPlain }) => {
        await withSession(
          await generate(adapter, "schema", config),
          async (orm) => {
            await orm.begin([]);
            expect(await orm.insert("Badge", [{ label: "new" }])).toMatchObject([{ id: "filled" }]);
          },
          { ...usualBuild, isPlain },
        );
      },
    );
  },
);

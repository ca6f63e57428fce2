// What the harness of the laws cannot know or does not try: exact figures, and what is particular to TypeORM.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type * as TypeOrm from "typeorm";
import { expect, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { fromRoot } from "../../support/paths.js";
import { conformPlainly, usualBuild, withSession } from "../conform.js";
import { on } from "../schemas.js";
import type { Session } from "../session.js";
import { describeSafeguarded, describeSchemas } from "../suite.js";
import { legacyTypeorm, typeorm, type LoadedTypeOrm } from "./adapter.js";

const inputs = (...names: string[]) =>
  names.map((name) => readFileSync(fromRoot("fixtures/rows", `${name}.sql`), "utf8")).join("\n");

const runs = [
  { adapter: typeorm, title: typeorm.title, style: "schema", edition: 2 },
  { adapter: legacyTypeorm, title: legacyTypeorm.title, style: "decorators", edition: 1 },
] as const;
const fullRuns = isFullRun ? runs : [];

const postgresKinds = `
create table entry(id serial primary key, kind text default 'plain', label text not null);
create table entry_old(primary key(id)) inherits (entry);
create function route() returns trigger language plpgsql as $$begin insert into entry_old values (new.*); return null; end$$;
create trigger route before insert on entry for each row execute function route();
create table slip(id serial primary key, slug text, label text not null);
create function slug() returns trigger language plpgsql as $$begin new.slug := coalesce(new.slug, 'filled'); return new; end$$;
create trigger slug before insert on slip for each row execute function slug();
create table port(code char(5) primary key, label text not null);
create table hit(gauge_id int references gauge, page text);
create table miss(gauge_id int references gauge, page text);
insert into hit values (1,'a'),(1,'a'),(null,null); insert into miss values (1,'a');
create table 枠(行 int, 列 int, gauge_id int references gauge, primary key(行,列));
insert into 枠 values (1,1,1),(1,2,1);`;

async function useOnPostgres({ manager, classes, dataSource }: LoadedTypeOrm) {
  const { Permit, Shift, Reading, Gauge, Entry, Slip, Port, Hit, 枠 } = classes;
  const twice = async (Class: typeof Permit, values: object) => {
    const row = await manager.save(manager.create(Class!, { ...values, label: "first" }));
    await manager.save(Object.assign(row, { label: "second" }));
    return { ...row };
  };
  const shift = await twice(Shift, { id: 9, startsAt: new Date("2024-03-10T02:30:00Z") });
  const page = await manager.find(Reading!, {
    relations: { gauge: true },
    order: { label: "ASC" },
    skip: 1,
    take: 1,
  });
  const frame = await manager.findOneOrFail(枠!, { where: { 列: 2 }, relations: { gauge: true } });
  frame.gaugeId = 2;
  await manager.save(frame);
  await manager.save(frame);
  const gauge = await manager.findOneOrFail(Gauge!, { where: { id: 1 }, relations: { hits: true } });
  const hitsOfGauge = gauge.hits.length;
  const withLists = (relations: object) =>
    manager.findOneOrFail(Gauge!, { where: { id: 1 }, relations }).then(
      ({ hits }) => hits.length,
      ({ message }) => message,
    );
  await manager.save(Object.assign(gauge, { hits: [] }));
  return {
    permit: (await twice(Permit, {})).id,
    isMadeNow: Math.abs(shift.madeAt - Date.now()) < 1_800_000,
    startsAt: await manager.query("select starts_at::text as at from shift where id = 9"),
    byParameter: await manager
      .createQueryBuilder(Shift!, "s")
      .where("s.startsAt = :at", { at: new Date("2024-03-10T02:30:00Z") })
      .getCount(),
    page: page.map(({ label }) => label),
    entry: await twice(Entry, {}),
    entries: await manager.query("select id, kind, label from entry"),
    slip: await twice(Slip, {}),
    port: (await twice(Port, { code: "ab" })).code,
    frames: await manager.query("select gauge_id from 枠 order by 列"),
    hits: [hitsOfGauge, (await manager.find(Hit!)).length, await manager.countBy(Hit!, { gaugeId: 1 })],
    besideLists: [
      await withLists({ hits: true, readings: true }),
      await withLists({ hits: true, misses: true }),
    ],
    hasOwnClass: dataSource.constructor.name,
  };
}

describeSchemas(
  on(
    "postgres",
    "times and filled keys",
    inputs("trigger-key", "wall-clock-pg", "timestamp-key") + postgresKinds,
  ),
  ({ generate }) => {
    test.for(isFullRun ? runs : [runs[0]])(
      "$title in edition $edition gives the right figures",
      async (run) => {
        const project = await generate(run.adapter, run.style, {
          edition: run.edition,
          timeZone: "UTC",
          exclude: ["entry_old"],
        });
        const results = await withSession(project, async (orm) => {
          await orm.begin([
            "set timezone = 'UTC'",
            "select setval('permit_no', 71), setval('entry_id_seq', 1), setval('slip_id_seq', 1)",
          ]);
          return orm.run(useOnPostgres);
        });
        expect(results).toEqual({
          permit: "72",
          isMadeNow: true,
          startsAt: [{ at: "2024-03-10 02:30:00" }],
          byParameter: 2,
          page: ["r2"],
          entry: { id: 2, kind: "plain", label: "second" },
          entries: [{ id: 2, kind: "plain", label: "second" }],
          slip: { id: 2, slug: "filled", label: "second" },
          port: "ab   ",
          frames: [{ gauge_id: 1 }, { gauge_id: 2 }],
          hits: [2, 3, 2],
          besideLists: [2, expect.stringContaining("would merge rows that have no key")],
          hasOwnClass: run.edition === 2 ? "GeneratedDataSource" : "DataSource",
        });
      },
    );
  },
);

const sqliteKinds = `
create table token(id text not null default (lower(hex(randomblob(8)))) primary key, label text not null);
create table note(id integer primary key, login_id integer references login, label text not null);
create table pair(a text not null, b text not null, primary key(a,b));
create table visit(id integer primary key, login_id integer not null references login, at datetime);
insert into visit values (1,99,1714557600), (2,1,1714557600000), (3,1,2460431.5);
create table flake(id bigint primary key);
create table span(id integer primary key, nanoseconds integer); insert into span values (1,1714557600000000001);
insert into note values (1,99,'lost'); insert into pair values ('a_b','c'),('a','b_c'); insert into flake values (1152921504606846977);`;

async function useOnSqlite({ manager, classes }: LoadedTypeOrm) {
  const { Login, Chime, Token, Note, Pair, Flake, Span, Visit } = classes;
  await manager.save(await manager.find(Note!, { relations: { login: true } }));
  const token = await manager.save(manager.create(Token!, { label: "first" }));
  await manager.save(Object.assign(token, { label: "second" }));
  return {
    admins: (await manager.find(Login!)).map(({ admin }) => admin),
    byDefault: (await manager.save(manager.create(Login!, { label: "new" }))).admin,
    chimes: (await manager.find(Chime!)).map(({ at }) => at.toISOString()),
    notes: await manager.query("select login_id from note"),
    visits: (await manager.find(Visit!, { relations: { login: true } })).map(({ at }) => at.toISOString()),
    tokens: await manager.query("select id = ? as same, label from token", [token.id]),
    pairs: (await manager.find(Pair!)).length,
    manyPairs: await manager
      .save(Array.from({ length: 1200 }, (_, at) => manager.create(Pair!, { a: "many", b: String(at) })))
      .then((pairs) => manager.remove(pairs))
      .then(() => manager.countBy(Pair!, { a: "many" })),
    flake: await manager.find(Flake!).catch((error) => error.message),
    span: await manager.find(Span!).catch((error) => error.message),
  };
}

/** As an application that lists its entities by the usual glob would start. */
async function findByGlob({ dataSource }: LoadedTypeOrm, glob: string) {
  const Generated = dataSource.constructor as typeof TypeOrm.DataSource;
  const own = await new Generated({ ...dataSource.options, entities: [glob] }).initialize();
  const found = [
    await own.getRepository("Login").count(),
    (await own.driver.createSchemaBuilder().log()).upQueries,
  ];
  await own.destroy();
  return found;
}

describeSchemas(
  on(
    "sqlite",
    "spellings and keys",
    `pragma foreign_keys = off;\n${inputs("sqlite-tf", "sqlite-time-key")}${sqliteKinds}`,
  ),
  ({ generate }) => {
    test.for(isFullRun ? runs : [runs[1]])(
      "$title in edition $edition gives the right figures",
      async (run) => {
        const project = await generate(run.adapter, run.style, { edition: run.edition });
        const results = await withSession(project, async (orm) => {
          await orm.begin([]);
          return orm.run(useOnSqlite);
        });
        expect(results).toEqual({
          admins: [true, false, true, false],
          byDefault: false,
          chimes: Array(4).fill("2024-05-01T10:00:00.000Z"),
          notes: [{ login_id: 99 }],
          visits: ["2024-05-01T10:00:00.000Z", "2024-05-01T10:00:00.000Z", "2024-05-01T00:00:00.000Z"],
          tokens: [{ same: 1, label: "second" }],
          pairs: 2,
          manyPairs: 0,
          flake: expect.stringContaining("typeorm-large-key"),
          span: expect.stringContaining("typeorm-large-key"),
        });
        expect(project.warnings.map(({ code }) => code)).toContain("typeorm-large-key");
      },
    );

    test.runIf(isFullRun)("a plain data source refuses to round a key, or any other integer", async () => {
      const read = async (orm: Session) => {
        await orm.begin([]);
        await expect(orm.find("Span")).rejects.toThrow(/near 17145576000000.*typeorm-large-key/);
        await orm.query("update span set id = 1152921504606846977, nanoseconds = 1");
        await expect(orm.find("Span")).rejects.toThrow(/near 11529215046068.*typeorm-large-key/);
      };
      await withSession(await generate(typeorm, "schema", { safeguards: "all" }), read, {
        ...usualBuild,
        isPlain: true,
      });
    });

    test.for(isFullRun ? typeorm.styles : [])(
      "the usual glob finds the mappings in %s style",
      async (style) => {
        const project = await generate(typeorm, style, { naming: { fileSuffix: ".entity" } });
        const glob = join(project.folder, "dist/**/*.entity{.ts,.js}");
        expect(await withSession(project, (orm) => orm.run(findByGlob, glob))).toEqual([4, []]);
      },
    );
  },
);

// MySQL has no RETURNING, so TypeORM needs a new row's key to read it back.
const mysqlKinds = `
create table beat(at datetime(6) not null default current_timestamp(6) primary key, label varchar(20) not null);
create table tick(at datetime not null primary key, day date, label varchar(20) not null);
create table badge(id char(36) not null primary key, label varchar(20) not null);
create trigger fill before insert on badge for each row set new.id = coalesce(nullif(new.id, ''), uuid());
insert into beat values ('2024-03-10 02:30:00.000100','b1'),('2024-03-10 02:30:00.000900','b2');`;

describeSchemas(
  on(
    "mysql57",
    "keys with no RETURNING",
    inputs("big-ids", "binary-keys", "ci-keys", "tbl-upper") + mysqlKinds,
  ),
  ({ generate, expectConformance }) => {
    test.for(fullRuns)("$title in edition $edition keeps the laws", async ({ adapter, style, edition }) => {
      const report = await expectConformance(await generate(adapter, style, { edition }));
      expect(report.refused.filter((what) => !what.includes("Badge"))).toEqual([]);
      expect(report.diff).toEqual([]);
    });
  },
);

const misreadKinds = `
set sql_mode = '';
create table visit(page varchar(20));
create table lease(id int primary key, ends date not null);
create table ticket(id bigint auto_increment primary key, label varchar(20) not null) auto_increment = 9007199254740993;
insert into visit values ('a'),('a'); insert into lease values (1,'0000-00-00'),(2,'2024-05-01');`;

async function useMisreadKinds({ manager, classes: { Visit, Lease, Ticket } }: LoadedTypeOrm) {
  const refusal = ({ message }: Error) => (message.includes("generated data source") ? "refused" : message);
  const ends = (id: number) => manager.findOneByOrFail(Lease!, { id }).then((row) => row.ends, refusal);
  const ticket = manager.create(Ticket!, { label: "new" });
  return {
    visits: await manager.find(Visit!).then((rows) => rows.length, refusal),
    ends: [await ends(1), await ends(2)],
    ticket: await manager.save(ticket).then((row) => row.id, refusal),
    tickets: await manager.count(Ticket!),
  };
}

describeSafeguarded(on("mysql57", "what a plain data source misreads", misreadKinds), ({ generate }) => {
  test("equal rows, zero dates and large new keys are right or refused", async () => {
    const project = await generate(typeorm, "schema");
    const use = (isPlain: boolean) =>
      withSession(project, (orm) => orm.run(useMisreadKinds), { ...usualBuild, isPlain });
    expect(await use(false)).toEqual({
      visits: 2,
      ends: ["0000-00-00", "2024-05-01"],
      ticket: "9007199254740993",
      tickets: 1,
    });
    expect(await use(true)).toEqual({
      visits: "refused",
      ends: ["refused", "2024-05-01"],
      ticket: "refused",
      tickets: 1,
    });
  });
});

const stamped = `
create table memo(id int auto_increment primary key, made datetime not null, label varchar(20) not null);
insert into memo values (1,'2006-02-14 22:04:36','a'),(2,'2006-02-15 22:04:36','b'),(3,'2006-02-16 22:04:36','c');
create trigger stamp before insert on memo for each row set new.made = now();`;

describeSchemas(
  on("mysql", "a trigger that replaces a value", stamped),
  ({ generate, expectConformance }) => {
    test.runIf(isFullRun)("a second save keeps what the trigger stored", async () => {
      const project = await generate(typeorm, "schema");
      expect((await expectConformance(project)).diff).toEqual([]);
      expect(await conformPlainly(project)).toMatchObject({ problems: [], refused: [], diff: [] });
    });
  },
);

describeSchemas(
  isFullRun ? on("postgres", "local time", inputs("wall-clock-pg", "timestamp-key")) : [],
  ({ generate, expectConformance }) => {
    test.for(fullRuns.slice(0, 1))(
      "$title keeps the laws in the zone of the process",
      async ({ adapter, style }) => {
        const project = await generate(adapter, style, { timeZone: "local" });
        expect((await expectConformance(project)).refused).toEqual([]);
        expect((await conformPlainly(project)).problems).toEqual([]);
      },
    );
  },
);

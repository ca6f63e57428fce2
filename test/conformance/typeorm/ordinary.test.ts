// Ordinary tables get plain TypeORM code, which works under TypeORM's own DataSource.
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { casesOfRun, isFullRun } from "../../support/full-run.js";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { corpusSchema, hasCorpus } from "../../support/schemas.js";
import { readFiles } from "../../support/scratch.js";
import { temporaryDatabase } from "../../support/temporary-database.js";
import { conformPlainly, usualBuild, withSession } from "../conform.js";
import { generateProject, type Project } from "../project.js";
import { on } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { legacyTypeorm, typeorm } from "./adapter.js";
import { edit } from "./edit.js";

function expectPlain({ folder, safeguards }: Project) {
  const files = readFiles(join(folder, "src"));
  const support = Object.entries(files).flatMap(([path, text]) =>
    path.startsWith("support/typeorm") || path.startsWith("support/values") ? text : [],
  );
  expect(safeguards).toEqual([]);
  expect(files["index.ts"]).toContain('export { DataSource as GeneratedDataSource } from "typeorm";');
  expect(support.join("").split("\n").length).toBeLessThanOrEqual(150);
  expect(support.join("")).not.toMatch(/prototype|\.bind\(|from "typeorm\/|extends (DataSource|\w*Builder)/);
  expect(Object.values(files).join("")).not.toMatch(
    /type: "(timestamptz|jsonb?|\w*int|integer)"[^{}]*transformer/,
  );
}

const blogs = [
  ...on(
    "postgres",
    "a blog",
    `create type state as enum ('draft', 'live');
create table author(id uuid primary key default gen_random_uuid(), name text not null);
create table topic(code char(4) primary key, label text not null);
create table post(id bigserial primary key, author_id uuid not null references author, topic_code char(4) references topic, state state not null default 'draft',
  meta jsonb not null default '{}', read_in interval, written_at timestamp not null default now(), updated_at timestamptz, title text not null);
create table tag(id serial primary key, label text not null unique);
create table post_tag(post_id bigint references post, tag_id int references tag, primary key(post_id, tag_id));
create function touch() returns trigger language plpgsql as $$begin if new is distinct from old then new.updated_at := '2024-01-01Z'; end if; return new; end$$;
create trigger touch before update on post for each row execute function touch();
create view headline as select id, title, written_at from post;`,
  ),
  ...on(
    "mysql8",
    "a blog",
    `create table author(id char(36) primary key default (uuid()), name varchar(40) not null);
create table topic(code varchar(8) primary key, label varchar(40) not null);
create table post(id bigint auto_increment primary key, author_id char(36) not null, topic_code varchar(8), state enum('draft', 'live') not null default 'draft',
  meta json, is_pinned tinyint(1) not null default 0, written_at datetime not null default current_timestamp, due_on date, title varchar(40) not null,
  foreign key(author_id) references author(id), foreign key(topic_code) references topic(code));
create view headline as select id, title, written_at from post;`,
  ),
  ...on(
    "sqlite",
    "a blog",
    `create table author(id text primary key, name text not null);
create table topic(code text not null primary key, label text not null);
create table post(id integer primary key, author_id text not null references author, topic_code text references topic, meta json,
  is_pinned boolean not null default 0, written_at datetime not null default current_timestamp, title text not null);
create view headline as select id, title, written_at from post;`,
  ),
];

describeSchemas(casesOfRun(blogs), ({ generate }, schema) => {
  test("gets plain code, of which a plain DataSource refuses nothing", async () => {
    const project = await generate(typeorm, typeorm.styles[blogs.indexOf(schema) % 2]!);
    expectPlain(project);
    expect(await conformPlainly(project)).toMatchObject({ problems: [], refused: [], diff: [] });
  });
});

test.runIf(isFullRun && hasCorpus).for([
  ["chinook", "postgres"],
  ["chinook", "mysql"],
  ["chinook", "sqlite"],
  ["chinook", "mssql"],
  ["northwind", "postgres"],
] as const)("%s on %s gets plain code", async ([name, engine]) => {
  const script = corpusSchema(name, engine);
  const database = await (engine === "mssql"
    ? createMssqlDatabase(script)
    : temporaryDatabase(engine, script));
  if (engine === "mssql") onTestFinished(() => database.drop());
  expectPlain(await generateProject(typeorm, "schema", database.url));
});

const oneOddTable = `
create table customer(id serial primary key, seen_at timestamp, label text not null);
create table rental(id serial primary key, customer_id int references customer, label text not null);
create table payment(id serial, paid_at timestamptz not null, customer_id int not null references customer, label text not null, primary key(id, paid_at));`;

describeSchemas(on("postgres", "one odd table", oneOddTable), ({ generate }) => {
  test("costs only that table", async () => {
    const { folder, safeguards } = await generate(typeorm, "decorators");
    expect(new Set(safeguards.map(({ entity, reason }) => `${entity}: ${reason}`))).toEqual(
      new Set(["Payment: it has a time in its key"]),
    );
    const files = readFiles(join(folder, "src"));
    expect(Object.keys(files).filter((path) => /^import .*typeorm\/guards/m.test(files[path]!))).toEqual([
      "payment.ts",
    ]);
    expect(files["generated-data-source.ts"]).toContain("onlyFor([Payment], keepRowsApart)");
    expect(Object.keys(files).join()).not.toMatch(/mysql|sqlite|sql-server/);
  });
});

const byPrisma = `
CREATE TYPE "Role" AS ENUM ('USER', 'ADMIN');
CREATE TABLE "User" ("id" TEXT NOT NULL, "email" TEXT NOT NULL, "role" "Role" NOT NULL DEFAULT 'USER', "roles" "Role"[] DEFAULT ARRAY['USER']::"Role"[],
  "tags" TEXT[] DEFAULT ARRAY[]::TEXT[], "settings" JSONB NOT NULL DEFAULT '{"a": 1}', "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  "updatedAt" TIMESTAMP(3) NOT NULL, CONSTRAINT "User_pkey" PRIMARY KEY ("id"));
CREATE TABLE "Team" ("id" TEXT NOT NULL, "ownerId" TEXT NOT NULL, "slug" TEXT NOT NULL, CONSTRAINT "Team_pkey" PRIMARY KEY ("id"));
CREATE TABLE "Event" ("id" TEXT NOT NULL, "teamId" TEXT, "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP, CONSTRAINT "Event_pkey" PRIMARY KEY ("id"));
CREATE TABLE "_TeamToUser" ("A" TEXT NOT NULL, "B" TEXT NOT NULL);
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");
CREATE UNIQUE INDEX "Team_ownerId_slug_key" ON "Team"("ownerId", "slug");
CREATE INDEX "Event_teamId_createdAt_idx" ON "Event"("teamId", "createdAt");
CREATE UNIQUE INDEX "_TeamToUser_AB_unique" ON "_TeamToUser"("A", "B");
CREATE INDEX "_TeamToUser_B_index" ON "_TeamToUser"("B");
ALTER TABLE "Team" ADD CONSTRAINT "Team_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "Event" ADD CONSTRAINT "Event_teamId_fkey" FOREIGN KEY ("teamId") REFERENCES "Team"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "_TeamToUser" ADD CONSTRAINT "_TeamToUser_A_fkey" FOREIGN KEY ("A") REFERENCES "Team"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "_TeamToUser" ADD CONSTRAINT "_TeamToUser_B_fkey" FOREIGN KEY ("B") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;`;

describeSchemas(on("postgres", "a schema by Prisma", byPrisma), ({ generate }) => {
  test.for(
    casesOfRun([
      { adapter: typeorm, edition: 3 },
      { adapter: legacyTypeorm, edition: 2 },
    ] as const),
  )(
    "in edition $edition, a new column gives a migration under a plain DataSource",
    async ({ adapter, edition }) => {
      const project = await generate(adapter, "schema", { edition });
      edit(project, "user.ts", "export class User {", "export class User {\n  nickname?: string;");
      edit(
        project,
        "user.schema.ts",
        "columns: {",
        'columns: {\n    nickname: { type: "text", nullable: true },',
      );
      const [diff, leftAlone] = await withSession(
        project,
        async (orm) => [await orm.diff(), await orm.leftAlone()],
        { ...usualBuild, isPlain: true },
      );
      const repeated = ["roles", "tags", "createdAt"];
      expect(diff).toEqual([
        'ALTER TABLE "User" ADD "nickname" text',
        ...repeated.map((column) =>
          expect.stringContaining(`ALTER TABLE "User" ALTER COLUMN "${column}" SET DEFAULT `),
        ),
      ]);
      const warned = (code: string) =>
        project.warnings.flatMap((one) => (one.code === code ? one.object : []));
      expect(warned("typeorm-repeated-statement")).toEqual(repeated.map((column) => `public.User.${column}`));
      // To set that default again, TypeORM would first drop the index.
      expect([leftAlone, warned("typeorm-table-left-alone")]).toEqual([["Event"], ["public.Event"]]);
      expect(project.leftAlone).toEqual({ tables: 2, columns: 0, indexes: 0 });
    },
  );
});

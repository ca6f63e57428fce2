import { expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { casesOfRun } from "../../support/full-run.js";
import { withSession } from "../conform.js";
import { on } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import type { LoadedTypeOrm } from "./adapter.js";
import { pairedRuns } from "./runs.js";

/** `account` has the defaults that TypeORM would give it, and `note` has none, as Prisma makes them. */
const tables = (id: string, time: string, now: string, onUpdate = "") => `
create table account(id ${id} primary key, label varchar(9) not null, password varchar(9) not null, slug varchar(9) not null default 'filled', version integer not null,
  created_at ${time} not null default ${now}, updated_at ${time} not null default ${now} ${onUpdate}, deleted_at ${time} null);
create table note(id ${id} primary key, account_id integer not null, label varchar(9) not null, created_at ${time} not null, updated_at ${time} not null,
  foreign key(account_id) references account(id));
create table secret(id integer primary key, token varchar(9));
insert into secret values (1, 'kept');`;

const config: Config = {
  columns: {
    "*.created_at": { role: "created" },
    "*.updated_at": { role: "updated" },
    "*.deleted_at": { role: "deleted" },
    "*.version": { role: "version" },
    "*.slug": { role: "computed" },
    "*.password": { hidden: true },
    "*.token": { hidden: true },
    "account.label": { options: { update: true } },
  },
  navigations: { "Account.notes": { options: { cascade: true, eager: true } } },
};

async function useRoles({ manager, classes: { Account, Note, Secret } }: LoadedTypeOrm) {
  const values = { label: "first", password: "secret", slug: "mine", notes: [{ label: "n" }] };
  const made = await manager.save(manager.create(Account!, values));
  const isNow = (time: Date) => Math.abs(time.getTime() - Date.now()) < 600_000;
  const inserted = [made.createdAt, made.updatedAt, made.notes[0].createdAt, made.notes[0].updatedAt].map(
    isNow,
  );
  for (const table of ["account", "note"])
    await manager.query(`update ${table} set updated_at = '2020-01-01 00:00:00'`);
  const loaded = await manager.findOneByOrFail(Account!, { id: made.id });
  loaded.label = loaded.notes[0].label = "second";
  await manager.save(loaded);
  await manager.save(await manager.save(await manager.find(Secret!)));
  const { updatedAt, version } = await manager.findOneByOrFail(Account!, { id: made.id });
  const note = await manager.findOneByOrFail(Note!, { label: "second" });
  await manager.softDelete(Account!, made.id);
  return {
    inserted,
    updated: [updatedAt, note.updatedAt].map(isNow),
    version,
    slug: made.slug,
    showsPassword: JSON.stringify(loaded).includes("password"),
    tokens: await manager.query("select token from secret"),
    counts: [await manager.count(Account!), await manager.count(Account!, { withDeleted: true })],
  };
}

const cases = [
  ...on("postgres", "roles", tables("serial", "timestamp(3)", "now()")),
  ...on(
    "mysql",
    "roles",
    tables("int auto_increment", "datetime", "current_timestamp", "on update current_timestamp"),
  ),
  ...on("sqlite", "roles", tables("integer", "datetime", "current_timestamp")),
];

describeSchemas(casesOfRun(cases), ({ generate }, { engine }) => {
  test.for(pairedRuns(engine))(
    "$title in $style style gives each its feature, with an empty diff",
    async ({ adapter, style }) => {
      const project = await generate(adapter, style, config);
      await withSession(project, async (orm) => {
        expect(await orm.diff()).toEqual([]);
        expect((await orm.leftAlone()).sort()).toEqual(
          { mysql: ["note", "secret"], sqlite: ["account", "note", "secret"] }[engine as string] ?? [
            "secret",
          ],
        );
        await orm.begin(
          engine === "sqlite"
            ? []
            : [engine === "mysql" ? "set time_zone = '+00:00'" : "set timezone = 'UTC'"],
        );
        expect(await orm.run(useRoles)).toEqual({
          inserted: [true, true, true, true],
          updated: [true, true],
          version: 2,
          slug: "filled",
          showsPassword: false,
          tokens: [{ token: "kept" }],
          counts: [0, 1],
        });
      });
    },
  );
});

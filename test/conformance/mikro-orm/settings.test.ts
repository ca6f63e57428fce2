import { expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { engines } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { writeFiles } from "../../support/scratch.js";
import { withSession } from "../conform.js";
import { describeSchemas } from "../suite.js";
import type { LoadedMikroOrm, Loose } from "./open.js";
import { takeTurns } from "./runs.js";

const words = {
  postgres: {
    time: "timestamp",
    start: "create type kind as enum ('plain', 'paid');",
    kind: "kind",
    trigger: `create function shout() returns trigger language plpgsql as $$begin new.loud := upper(new.name); return new; end$$;
      create trigger shout before insert or update on account for each row execute function shout();`,
  },
  mysql: {
    time: "datetime(3)",
    start: "",
    kind: "enum('plain', 'paid')",
    trigger: `create trigger shout before insert on account for each row set new.loud = upper(new.name);
      create trigger shout_again before update on account for each row set new.loud = upper(new.name);`,
  },
};

/** A class is named like a decorator that it needs. */
const script = ({ time, start, kind, trigger }: (typeof words)["postgres"]) => `${start}
create table state (id int primary key, code varchar(9) not null unique);
insert into state values (1, 'open'), (2, 'shut');
create table account (
  id int primary key, name varchar(20) not null, password varchar(20) not null, loud varchar(20) not null,
  kind ${kind} not null default 'plain', state_id int, created_at ${time} not null, updated_at ${time} not null,
  version int not null default 1, foreign key (state_id) references state (id));
create table filter (
  id int primary key, account_id int not null, label varchar(20) not null, deleted_at ${time}, version bigint not null,
  foreign key (account_id) references account (id));
${trigger}`;

const config: Config = {
  enums: "enum",
  columns: {
    "*.created_at": { role: "created" },
    "*.updated_at": { role: "updated" },
    "*.deleted_at": { role: "deleted" },
    "*.version": { role: "version" },
    "*.loud": { role: "computed" },
    "*.password": { hidden: true },
    "account.name": { options: { serializedName: "title" } },
  },
  navigations: { "Account.filters": { options: { cascade: ["persist", "remove"] } } },
  tables: { state: { enum: { value: "id", label: "code" } } },
};

const usage = `
import type { EntityManager } from "@mikro-orm/core";
import { Account, Filter } from "./index.js";

export function use(em: EntityManager): void {
  const account = em.create(Account, { id: 1, name: "needs no time and no version" });
  em.create(Filter, { id: 1, account, label: "nor does this" });
  // @ts-expect-error Only the server writes it.
  account.loud = "x";
}`;

async function useSettings({ fork, classes: { Account, Filter } }: LoadedMikroOrm) {
  const em = fork();
  const filters = [1, 2].map((id) => ({ id, label: "f" }));
  const made = em.create(Account!, { id: 1, name: "ann", password: "secret", state: 1, filters });
  await em.flush();
  const { loud, updatedAt, createdAt } = made;
  const [late, later] = [fork(), fork()];
  const stale = await late.findOneOrFail(Account!, { id: 1 });
  const staleFilter = await later.findOneOrFail(Filter!, { id: 1 });
  const seen = { password: stale.password, json: Object.keys(JSON.parse(JSON.stringify(made))) };

  await new Promise((resolve) => setTimeout(resolve, 5));
  made.name = "anna";
  const first = await em.findOneOrFail(Filter!, { id: 1 });
  first.deletedAt = new Date();
  await em.flush();
  const conflicts = [];
  for (const [other, row, values] of [
    [late, stale, { name: "x" }],
    [later, staleFilter, { label: "x" }],
  ] as const) {
    Object.assign(row, values);
    conflicts.push(await other.flush().catch((error: Error) => error.name));
  }
  const stored: Loose = await fork().findOneOrFail(Account!, { id: 1 }, { populate: ["password"] as never });
  const living = await fork().count(Filter!);
  await em.remove(made).flush();
  return {
    ...seen,
    asked: stored.password,
    loud: [loud, made.loud, stored.loud],
    times: [Number(stored.createdAt) === Number(createdAt), Number(stored.updatedAt) > Number(updatedAt)],
    versions: [stored.version, first.version],
    labels: [stored.kind, stored.stateId],
    conflicts,
    filters: [living, await fork().count(Filter!, {}, { filters: false })],
  };
}

const cases = engines
  .filter((engine) => engine === "postgres" || (isFullRun && engine === "mysql"))
  .map((engine) => ({
    name: "roles and options",
    engine,
    script: () => script(words[engine as "mysql"]),
    config,
  }));
const runs = takeTurns({ plain: 1, full: 2 });

describeSchemas(cases, ({ generate }, { engine }) => {
  test.for(runs())("$title in $style style has them as its own features", async ({ adapter, style, is7 }) => {
    const project = await generate(adapter, style);
    writeFiles(project.folder, { "src/usage.ts": usage });
    expect(project.safeguards.map(({ name }) => name)).not.toContain("foreignKeys");
    const lacking = project.warnings.filter(({ code }) => code === "setting-not-supported");
    expect(lacking.map(({ object }) => object.split(".").at(-1))).toEqual(["loud", "deleted_at", "version"]);
    await withSession(project, async (orm) => {
      expect(await orm.diff()).toEqual([]);
      await orm.begin([]);
      const { json, ...result } = (await orm.run(useSettings)) as { json: string[] };
      expect(json).toContain("title");
      expect(json).not.toContain("password");
      expect(result).toEqual({
        password: undefined,
        asked: "secret",
        // The warning says when MikroORM does not read it back.
        loud: engine === "mysql" ? [undefined, undefined, "ANNA"] : ["ANN", is7 ? "ANNA" : "ANN", "ANNA"],
        times: [true, true],
        versions: [2, 2n],
        labels: ["plain", 1],
        conflicts: ["OptimisticLockError", "OptimisticLockError"],
        filters: [1, 0],
      });
    });
  });
});

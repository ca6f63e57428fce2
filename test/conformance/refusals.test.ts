// Writes that would reach the wrong row or store the wrong digits. Each must be right, or throw and change nothing.
import type { Collection } from "@mikro-orm/core";
import { expect, test } from "vitest";
import { engines } from "../support/databases.js";
import { isFullRun } from "../support/full-run.js";
import type { Adapter } from "./adapter.js";
import { usualBuild, withSession } from "./conform.js";
import { adapters } from "./mikro-orm/adapter.js";
import type { LoadedMikroOrm, Loose } from "./mikro-orm/open.js";
import { sequelize } from "./sequelize/adapter.js";
import type { Session } from "./session.js";
import { inSavepoint } from "./sql.js";
import { describeSafeguarded } from "./suite.js";
import { legacyTypeorm, typeorm } from "./typeorm/adapter.js";

const runs = (isFullRun ? [typeorm, legacyTypeorm, ...adapters, sequelize] : [typeorm]).map(
  (adapter, at) => ({
    adapter,
    title: adapter.title,
    style: adapter.styles[at % adapter.styles.length]!,
  }),
);

/** The first line of what the work throws, and then the rows of the query, which are put back afterwards. */
function outcome(orm: Session, sql: string, work: () => Promise<unknown>) {
  return inSavepoint(orm, async () => {
    const error = await work().then(
      () => undefined,
      ({ message }: Error) => message.split("\n")[0],
    );
    return { error, rows: (await orm.query(sql)).map((row) => Object.values(row).map(String).join(" ")) };
  });
}

async function change(orm: Session, entity: string, label: string, values: Record<string, unknown>) {
  await orm.find(entity, { where: { label: [label] } });
  await orm.change(0, values);
}

const keys = `
create table word(code text not null primary key, label text not null);
create table lost(code text primary key, label text not null);
create table sign(word_code text primary key references word, label text not null);
create table note(id integer primary key, word_code text references word, label text not null);
create table letter(word_code text not null references word on delete cascade, place integer not null, primary key(word_code, place));
create view lengths as select length(label) as letters from word;
insert into word values ('a','w1'),('b','w2');
insert into lost values ('a','l1'),(null,'l2'),(null,'l3');
insert into letter values ('a',1),('a',2);
insert into sign values ('a','s1');
pragma foreign_keys = off;
insert into note values (1,'gone','n1');`;

const words = "select * from word order by label";
const lost = "select * from lost order by label";
const untouched = { words: ["a w1", "b w2"], lost: ["a l1", "null l2", "null l3"] };
const isMikroOrm = ({ target }: Adapter) => target.name === "mikro-orm";

async function unlinkSign(orm: Session) {
  await orm.find("Word", { where: { code: ["a"] }, with: ["sign"] });
  await orm.unlink(0, "sign");
}

async function removeRekeyed({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  await em
    .remove(Object.assign(await em.findOneOrFail(classes.Word!, { label: "w2" }), { code: "a" }))
    .flush();
}

/** The usual way to drop a child, which first clears the relation that is in its key. */
async function takeOutAndRemove({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  const word = await em.findOneOrFail(
    classes.Word!,
    { code: "a" },
    { populate: ["letters", "sign"] as never },
  );
  const { letters, sign } = word as { letters: Collection<Loose>; sign: Loose };
  const first = letters.find(({ place }) => place === 1)!;
  letters.remove(first);
  word.sign = null;
  await em.remove([first, sign]).flush();
}

describeSafeguarded([{ name: "keys", engine: "sqlite", script: () => keys }], ({ generate }) => {
  test.for(runs)("$title keeps an object to its row", async ({ adapter, style }) => {
    await withSession(await generate(adapter, style), async (orm) => {
      await orm.begin([]);
      expect(await outcome(orm, words, () => change(orm, "Word", "w2", { code: "c" }))).toEqual(
        isMikroOrm(adapter)
          ? { rows: ["a w1", "c w2"] }
          : { error: expect.stringMatching(/key.*Use .*update/), rows: untouched.words },
      );
      expect(await outcome(orm, words, () => change(orm, "Word", "w2", { code: "b", label: "w3" }))).toEqual({
        rows: ["a w1", "b w3"],
      });
      if (isMikroOrm(adapter)) {
        expect(await outcome(orm, words, () => orm.run(removeRekeyed))).toEqual({
          error: expect.stringContaining("Flush before you remove it"),
          rows: untouched.words,
        });
        const left = "select * from letter union all select * from sign";
        expect(await outcome(orm, left, () => orm.run(takeOutAndRemove))).toEqual({ rows: ["a 2"] });
      }
      expect(await outcome(orm, "select * from sign", () => unlinkSign(orm))).toEqual({
        error: expect.stringContaining("is in the key"),
        rows: ["a s1"],
      });

      expect((await orm.find("Lost")).map(({ code, label }) => `${code} ${label}`)).toEqual(untouched.lost);
      const refusal = { error: expect.stringContaining("has null in its key"), rows: untouched.lost };
      expect(await outcome(orm, lost, () => change(orm, "Lost", "l2", { label: "l9" }))).toEqual(refusal);
      await orm.find("Lost", { where: { label: ["l2"] } });
      expect(await outcome(orm, lost, () => orm.remove(0))).toEqual(refusal);
      expect(await outcome(orm, lost, () => change(orm, "Lost", "l1", { label: "l0" }))).toEqual({
        rows: ["a l0", "null l2", "null l3"],
      });
    });
  });

  test.runIf(isFullRun)(
    "a plain TypeORM data source clears no key, and merges no rows of a view",
    async () => {
      const use = async (orm: Session) => {
        await orm.begin([]);
        const error = expect.stringContaining("generated data source");
        expect(await outcome(orm, "select * from sign", () => unlinkSign(orm))).toEqual({
          error,
          rows: ["a s1"],
        });
        expect(await outcome(orm, lost, () => change(orm, "Lost", "l2", {}))).toEqual({
          error,
          rows: untouched.lost,
        });
        await orm.find("Note", { with: ["word"] });
        expect(await outcome(orm, "select * from note", orm.store)).toEqual({ error, rows: ["1 gone n1"] });
        await expect(orm.find("Length")).rejects.toThrow("generated data source");
      };
      await withSession(await generate(typeorm, "schema"), use, { ...usualBuild, isPlain: true });
    },
  );

  test.runIf(isFullRun).for([
    { adapter: typeorm, rows: ["a w1", "b w2", "c w2"] },
    { adapter: sequelize, rows: untouched.words },
  ])("in edition 1, $adapter.title does with a changed key what it always did", async ({ adapter, rows }) => {
    await withSession(await generate(adapter, "schema", { edition: 1 }), async (orm) => {
      await orm.begin([]);
      expect(await outcome(orm, words, () => change(orm, "Word", "w2", { code: "c" }))).toEqual({ rows });
      expect((await outcome(orm, lost, () => change(orm, "Lost", "l2", { label: "l9" }))).rows).toEqual(
        untouched.lost,
      );
    });
  });
});

const longId = "1234567890123456789";
const events = `
create table event(id serial primary key, payload jsonb not null, label text not null);
insert into event(payload, label) values ('{"user": {"id": ${longId}}, "seen": 1}', 'e1');`;

const onPostgres = engines.includes("postgres") && isFullRun ? ["postgres" as const] : [];

describeSafeguarded(
  onPostgres.map((engine) => ({ name: "a long id in JSON", engine, script: () => events })),
  ({ generate }) => {
    test.for(runs)("$title does not store it rounded", async ({ adapter, style }) => {
      await withSession(await generate(adapter, style), async (orm) => {
        await orm.begin([]);
        const sql = "select payload #>> '{user,id}' as id, payload ->> 'seen' as seen, label from event";
        const [{ payload }] = (await orm.find("Event")) as never as [{ payload: object }];
        const refusal = { error: expect.stringContaining("beyond 2^53"), rows: [`${longId} 1 e1`] };
        const seenAgain = { payload: { ...payload, seen: 2 } };
        expect(await outcome(orm, sql, () => change(orm, "Event", "e1", seenAgain))).toEqual(refusal);
        const copy = { payload, label: "e2" };
        expect(await outcome(orm, sql, () => orm.insert("Event", [copy]))).toEqual(refusal);
        expect(await outcome(orm, sql, () => orm.insert("Event", [copy, { ...copy }]))).toEqual(refusal);
        expect(await outcome(orm, sql, () => change(orm, "Event", "e1", { label: "e3" }))).toEqual({
          rows: [`${longId} 1 e3`],
        });
        const asText = { payload: { user: { id: longId }, seen: 0.1 + 0.2 } };
        expect(await outcome(orm, sql, () => change(orm, "Event", "e1", asText))).toEqual({
          rows: [`${longId} 0.30000000000000004 e1`],
        });
      });
    });
  },
);

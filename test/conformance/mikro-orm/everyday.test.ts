// Everyday use that the support code once broke, in each edition.
import { expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { everyEngine } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { withSession } from "../conform.js";
import { on } from "../schemas.js";
import { inSavepoint } from "../sql.js";
import { describeSafeguarded, describeSchemas } from "../suite.js";
import { blog } from "./blog.js";
import type { LoadedMikroOrm, Loose } from "./open.js";
import { takeTurns } from "./runs.js";

async function saveIsoTimes({ fork, classes: { Post } }: LoadedMikroOrm) {
  const em = fork();
  const [first, second] = await em.findAll(Post!, { orderBy: { id: 1 } });
  em.assign(first!, { writtenAt: "2024-07-01T12:00:00.000Z" });
  em.assign(second!, { writtenAt: "2024-07-01T14:00:00+02:00", deletedAt: "2024-07-01T07:00:00-05:00" });
  await em.flush();
  const found = await fork().find(
    Post!,
    { writtenAt: new Date("2024-07-01T12:00:00Z") },
    { orderBy: { id: 1 } },
  );
  return found.flatMap(({ writtenAt, deletedAt }) => [writtenAt, deletedAt]);
}

async function saveMass({ fork, classes: { Post } }: LoadedMikroOrm) {
  for (const change of [{ mass: 5.97e24 }, { grains: 2 ** 60 }]) {
    const em = fork();
    const post = await em.findOneOrFail(Post!, { id: 2 });
    post.meta = { ...(post.meta as object), ...change };
    await em.flush();
  }
  // MySQL's driver reads a long integer in JSON as text.
  const { mass, grains } = (await fork().findOneOrFail(Post!, { id: 2 })).meta as Loose;
  return { mass, grains: Number(grains) };
}

/** Whether each object has the key of its row, and the first row has kept its own. */
async function upsertInvites({ fork, classes: { Invite } }: LoadedMikroOrm) {
  const em = fork();
  const data = { email: "a@b", note: "first" };
  const objects = [em.create(Invite!, data)];
  await em.flush();
  for (const onConflictAction of ["merge", "ignore"] as const) {
    const [other, options] = [fork(), { onConflictAction }];
    objects.push(await fork().upsert(Invite!, data, options));
    objects.push(await other.upsert(Invite!, other.create(Invite!, data, { persist: false }), options));
    objects.push(
      ...(await fork().upsertMany(Invite!, [data, { ...data, email: onConflictAction }], options)),
    );
  }
  const rows = await em.execute("select id, email from invite");
  return objects.map(({ id, email }) => id === rows.find((row) => row.email === email)!.id);
}

/** For each way to upsert a post: what its property, its relation and its row then say of the editor. */
async function upsertEditors({ fork, classes: { Post } }: LoadedMikroOrm, ways: string[]) {
  const outcomes: Record<string, unknown[]> = {};
  for (const way of ways) {
    const em = fork();
    await em.nativeUpdate(Post!, { id: 1 }, { editor: 2 });
    if (way.includes("loaded")) await em.findAll(Post!);
    const data = { id: 1, title: "new", author: 1, [way.includes("property") ? "editorId" : "editor"]: 1 };
    const given = way.includes("object") ? em.create(Post!, data, { persist: false }) : data;
    const [post] = way.includes("many")
      ? await em.upsertMany(Post!, [given])
      : [await em.upsert(Post!, given)];
    const [row] = await em.execute("select editor_id from post where id = 1");
    outcomes[way] = [post!.editorId, (post!.editor as Loose | undefined)?.id, row!.editor_id];
  }
  return outcomes;
}

/** The editor of a post after its own JSON is assigned to it with that id, or the error. */
async function assignEditor({ fork, classes: { Post } }: LoadedMikroOrm, editorId: number) {
  const em = fork();
  const post = await em.findOneOrFail(Post!, { id: 1 });
  em.assign(post, { ...JSON.parse(JSON.stringify(post)), editorId });
  await em.flush();
  return (await fork().findOneOrFail(Post!, { id: 1 })).editorId;
}

const byRelation = ["relation", "relation, loaded", "relation, many", "relation, object"];
const byProperty = ["property", "property, loaded", "property, many"];
const noon = new Date("2024-07-01T12:00:00Z");

const editions: [string, Config][] = [
  ["edition 3", {}],
  ["edition 2", { edition: 2 }],
  ["edition 1", { edition: 1 }],
];
const cases = everyEngine
  .filter((engine) => (isFullRun ? /^(postgres|mysql8?|sqlite)$/.test(engine) : engine === "sqlite"))
  .map((engine) => ({ name: "everyday use", engine, script: () => blog(engine) }));
const runs = takeTurns({ plain: 1, full: 1 });

describeSchemas(cases, ({ generate }) => {
  const all = editions.map(([edition, config]) => ({ ...runs()[0]!, edition, config }));
  test.for(isFullRun ? all : all.slice(0, 2))(
    "$title in $edition",
    async ({ adapter, style, is7, config }) => {
      const project = await generate(adapter, style, config);
      // A getter is no part of an object's data, and MikroORM 7 drops it from that of an upsert.
      const ways = project.hasEverySafeguard
        ? [...byRelation, ...byProperty, "property, object"]
        : [...byRelation, ...(is7 ? [] : byProperty)];
      await withSession(project, async (orm) => {
        await orm.begin([]);
        expect.soft(await orm.run(assignEditor, 2)).toBe(2);
        expect
          .soft(await orm.run(assignEditor, 1).catch(({ message }: Error) => message.split("\n")[0]))
          .toBe(project.hasEverySafeguard ? 1 : "Post.editorId is read-only. Set editor instead.");
        expect.soft(await orm.run(saveIsoTimes)).toEqual([noon, null, noon, noon]);
        expect
          .soft(await inSavepoint(orm, () => orm.run(saveMass)))
          .toEqual({ mass: 5.97e24, grains: 2 ** 60 });
        expect.soft(await orm.run(upsertInvites)).toEqual(Array(9).fill(true));
        expect
          .soft(await orm.run(upsertEditors, ways))
          .toEqual(Object.fromEntries(ways.map((way) => [way, [1, 1, 1]])));
      });
    },
  );
});

const tenant = (schema: string, code: string) => `
create table ${schema}.depot (code char(5) primary key);
create table ${schema}.van (id int primary key, depot_code varchar(5) references ${schema}.depot);
insert into ${schema}.depot values ('${code}'); insert into ${schema}.van values (1, '${code}');`;

async function depotOfTenant({ fork, classes: { Van } }: LoadedMikroOrm) {
  const em = fork().fork({ schema: "tenant", keepTransactionContext: true });
  const [van] = await em.findAll(Van!);
  return (van!.depot as Loose).code;
}

describeSafeguarded(
  on(
    "postgres",
    "a tenant's schema",
    `create schema tenant; ${tenant("public", "a")} ${tenant("tenant", "b")}`,
  ),
  ({ generate }) => {
    test.for(takeTurns({ plain: 1, full: 2 })())(
      "$title looks up a loose key in the schema of its fork",
      async ({ adapter, style }) => {
        const project = await generate(adapter, style, { schemas: ["public"] });
        expect(await withSession(project, (orm) => orm.run(depotOfTenant))).toBe("b    ");
      },
    );
  },
);

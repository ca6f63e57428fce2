import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { isFullRun } from "../../support/full-run.js";
import { fromRoot } from "../../support/paths.js";
import { dialectOf } from "../../support/schemas.js";
import { conformPlainly, withSession } from "../conform.js";
import { fixtureCases, onMysql } from "../schemas.js";
import type { Session } from "../session.js";
import { describeSafeguarded } from "../suite.js";
import { has7, mikroOrm7 } from "./adapter.js";
import type { LoadedMikroOrm } from "./open.js";
import { takeTurns } from "./runs.js";

const cases = onMysql(["mysql", "mysql8"], fixtureCases("keys"))
  .filter(({ engine }) => engine !== "pglite" && (isFullRun || engine === "sqlite"))
  .map(({ engine }) => ({
    name: "awkward keys",
    engine,
    script: () => readFileSync(fromRoot(`fixtures/mikro-orm/keys-${dialectOf(engine)}.sql`), "utf8"),
  }));

const inferred: Config = {
  relations: { references: [{ table: "remark", columns: ["author_id"], target: "author" }] },
};

/** Some rows bring their key, and some leave it to the server. */
async function expectMixedFlush(orm: Session, entity: string, table: string) {
  const rows = [{ id: 500, label: "m1" }, { label: "m2" }, { id: 900, label: "m3" }, { label: "m4" }];
  const objects = await orm.insert(entity, rows);
  const stored = await orm.query(`SELECT id, label FROM ${table} WHERE label LIKE 'm_' ORDER BY label`);
  expect(objects.map(({ id, label }) => ({ id, label }))).toEqual(stored);
}

/** Loads the relation after its rows, which no join can serve. */
async function populateLater({ fork, classes }: LoadedMikroOrm, entity: string, relation: string) {
  const em = fork();
  const rows = await em.findAll(classes[entity]!, { orderBy: { label: 1 } });
  await em.populate(rows, [relation] as never);
  return rows.map((row) => {
    const related = row[relation] as { label: string; getItems?(): { label: string }[] } | null;
    return related?.getItems?.().map(({ label }) => label) ?? related?.label;
  });
}

async function addOwnBoss({ fork, classes }: LoadedMikroOrm, values: object) {
  const em = fork();
  const founder = em.create(classes.Founder!, values);
  founder.boss = founder;
  return em.flush().then(
    () => "saved",
    (error: Error) => error.message,
  );
}

/** Loads the cranes twice, and moves one to the dock whose number is the key of its old one. */
async function moveCrane({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  const [crane] = await em.findAll(classes.Crane!, { orderBy: { id: 1 } });
  await em.findAll(classes.Crane!, { populate: ["dock"] as never, strategy: "joined" });
  crane!.dock = await em.findOneOrFail(classes.Dock!, { number: 1 });
  await em.flush();
}

const figures = {
  async postgres(orm: Session) {
    await expectMixedFlush(orm, "Rent", "rent");
    const [permit] = await orm.insert("Permit", [{ label: "p" }]);
    expect(await orm.query("SELECT id FROM permit WHERE label = 'p'")).toEqual([{ id: permit!.id }]);
    const [lease] = await orm.find("Lease", { where: { id: [2] } });
    expect(lease!.startsAt).toEqual(new Date("2024-01-10T12:00:00Z"));
    expect(await orm.run(populateLater, "Boat", "berth")).toEqual(["b1", "b2", "b3"]);
    expect(await orm.run(populateLater, "Berth", "boats")).toEqual([["t1"], ["t2"], ["t3"]]);
  },
  async mysql(orm: Session) {
    expect(await orm.run(populateLater, "Topic", "essays")).toEqual([["e1", "e2"], ["e1"], []]);
    await expectMixedFlush(orm, "Essay", "essay");
  },
  async sqlite(orm: Session) {
    expect(await orm.run(addOwnBoss, { label: "no key" })).toMatch(
      /its key.*mikro-orm-required-self-reference/,
    );
    expect(await orm.run(addOwnBoss, { id: 70, label: "key" })).toBe("saved");
    expect(await orm.query("SELECT id, boss_id FROM founder WHERE label LIKE '%key'")).toEqual([
      { id: 70, boss_id: 70 },
    ]);
    expect(await orm.run(populateLater, "Van", "depot")).toEqual(["d1", "d2", undefined]);
    expect(await orm.run(populateLater, "Depot", "vans")).toEqual([["v1"], ["v2"], []]);
    await orm.query("INSERT INTO van(id, label) VALUES (1152921504606846977, 'far')");
    await expect(orm.find("Van")).rejects.toThrow(
      /Van\.id is too large .*"bigint" \(mikro-orm-large-integer-key/,
    );
  },
};

const runs = takeTurns({ plain: 1, full: 2 });

describeSafeguarded(cases, ({ generate, expectConformance }, { engine }) => {
  const dialect = dialectOf(engine) as keyof typeof figures;
  const config = dialect === "mysql" ? inferred : {};
  const own = runs();

  test.for(own)("$title in $style style keeps the laws", async ({ adapter, style, is7 }) => {
    const project = await generate(adapter, style, config);
    const report = await expectConformance(project, figures[dialect]);
    const warned = project.warnings.map(({ code, object }) => `${code} ${object}`);
    if (dialect === "sqlite") {
      expect(warned).toContain("mikro-orm-large-integer-key van");
      expect(warned).not.toContain("mikro-orm-large-integer-key guild");
      expect(warned).toContain("mikro-orm-required-self-reference founder");
    }
    // MySQL cannot return the key that a trigger makes, and no relation can be half null.
    const limits = /^mysql\d/.test(engine) ? /^insert Permit/ : /^change Coin\.vault/;
    // On 6 a navigation to a unique column is derived, so a flush refuses to write it.
    const derived =
      dialect === "sqlite" && !is7 ? ["unlink Crane.dock", "link Crane.dock", "unlink Dock.cranes"] : [];
    expect(report.refused.filter((one) => !limits.test(one))).toEqual(derived);
    if (dialect !== "sqlite") expect(report.diff).toEqual([]);
    if (dialect === "mysql") expect(report.leftAlone.sort()).toEqual(["folio", "sample"]);
  });

  test.runIf(isFullRun && dialect === "sqlite" && has7)(
    "MikroORM 7 writes a relation to a unique column after a second load",
    async () => {
      await withSession(await generate(mikroOrm7, "schema"), async (orm) => {
        await orm.begin([]);
        await orm.run(moveCrane);
        expect(await orm.query("SELECT dock_number FROM crane WHERE id = 1")).toEqual([{ dock_number: 1 }]);
      });
    },
  );

  test.runIf(isFullRun).for(own)(
    "$title in $style style harms nothing under a plain config",
    async ({ adapter, style }) => {
      const { problems, refused } = await conformPlainly(await generate(adapter, style, config));
      expect(problems, problems.join("\n")).toEqual([]);
      expect(refused.filter((one) => /^\w+ (Van|Boat|Essay)\b/.test(one))).toEqual([]);
    },
  );

  test.runIf(isFullRun && dialect === "sqlite").for(own.slice(1))(
    "$title reads a large integer key once the config makes it a bigint",
    async ({ adapter, style }) => {
      const project = await generate(adapter, style, {
        tables: { van: { columns: { id: { type: "bigint" } } } },
      });
      await withSession(project, async (orm) => {
        await orm.begin([]);
        await orm.query("INSERT INTO van(id, label) VALUES (1152921504606846977, 'far')");
        expect(await orm.find("Van", { where: { label: ["far"] } })).toMatchObject([
          { id: 1152921504606846977n },
        ]);
      });
    },
  );

  test.runIf(isFullRun && dialect !== "mysql").for(own.slice(0, 1))(
    "$title reads and writes a time in the local zone",
    async ({ adapter, style }) => {
      const [entity, id, property, sql] =
        dialect === "sqlite"
          ? ["Van", 1, "seenAt", "SELECT seen_at AS at FROM van WHERE id = 1"]
          : ["Lease", 2, "startsAt", "SELECT starts_at::text AS at FROM lease WHERE id = 2"];
      await withSession(await generate(adapter, style, { timeZone: "local" }), async (orm) => {
        await orm.begin([]);
        const [row] = await orm.find(entity, { where: { id: [id] } });
        expect(row![property]).toEqual(new Date("2024-01-10T17:00:00Z"));
        await orm.change(0, { [property]: new Date("2024-07-01T12:00:00Z") });
        expect(await orm.query(sql)).toEqual([{ at: "2024-07-01 08:00:00" }]);
      });
    },
  );
});

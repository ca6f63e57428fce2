import { expect, test } from "vitest";
import { conform, withSession } from "../conform.js";
import type { GraphCase } from "../graphs.js";
import { fixtureCases, onMysql } from "../schemas.js";
import { inSavepoint } from "../sql.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { isFullRun } from "../../support/full-run.js";
import type { LoadedMikroOrm } from "./open.js";
import { expectNoMigration, quicklyOn, takeTurns } from "./runs.js";

const slow = (name: string) => (isFullRun ? fixtureCases(name) : []);
const saved = ($class: string, values: object) => ({ $class, $saved: true, ...values });

const keyGraphs: GraphCase[] = [
  {
    title: "a many-to-many with a composite key",
    graph: { $class: "Crate", id: 7n, trucks: [saved("Truck", { regionCode: "n", plate: "A" })] },
    sql: "SELECT region_code, plate FROM truck_crate WHERE crate_id = 7",
    rows: [{ region_code: "n", plate: "A" }],
  },
  {
    title: "a many-to-many over a link entity that is keyed in the other order",
    graph: { $class: "Author", id: 9, books: [saved("Book", { id: 6 })] },
    sql: "SELECT book_id, share FROM author_book WHERE author_id = 9",
    rows: [{ book_id: 6, share: 100 }],
  },
  {
    title: "a many-to-many over a link entity with an id of its own",
    graph: { $class: "Editor", id: 9, books: [saved("Book", { id: 6 })] },
    sql: "SELECT book_id FROM book_editor WHERE editor_id = 9",
    rows: [{ book_id: 6 }],
  },
];

async function changePing({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  em.assign(await em.findOneOrFail(classes.Ping!, { note: "second" }), { note: "changed" });
  await em.flush();
}

const keyRuns = takeTurns({ plain: 1, full: 1 });

describeSchemas(
  quicklyOn("postgres", onMysql("mysql8", fixtureCases("keys"))),
  ({ generate, expectConformance }, { engine }) => {
    test.for(keyRuns())("$title in $style style keeps every row apart", async ({ adapter, style }) => {
      // Some of its keys are beyond 2^53.
      const project = await generate(adapter, style, { safeguards: ["singleRowLists"] });
      const report = await expectConformance(project, async (orm) => {
        await expectGraphsSaved(orm, keyGraphs);
        expect(await orm.find("Glance")).toHaveLength(3);
        await orm.run(changePing);
        expect((await orm.find("Ping")).map(({ note }) => note).sort()).toEqual(["changed", "first"]);
      });
      expectNoMigration(report, engine);
    });
  },
);

async function leaveDesks({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  for (const worker of await em.findAll(classes.Worker!)) em.assign(worker, { desk: null });
  await em.flush();
}

const oddRuns = takeTurns({ plain: 1, full: 1 });

describeSchemas(onMysql("mysql", slow("oddities")), ({ generate }) => {
  test.for(oddRuns())(
    "$title in $style style conforms, save for known limits",
    async ({ adapter, style }) => {
      // The rows of an INHERITS child are not bound by its parent's foreign keys.
      const project = await generate(adapter, style, { safeguards: ["foreignKeys"] });
      const report = await conform(project, async (orm) => {
        await inSavepoint(orm, () => orm.save({ $class: "Setting" }));
        await orm.run(leaveDesks);
        expect(await orm.query("SELECT tenant_id, desk_id FROM worker ORDER BY id")).toEqual([
          { tenant_id: 1, desk_id: null },
          { tenant_id: 2, desk_id: null },
        ]);
      });
      // MikroORM does not see an INHERITS child.
      const knownLimits = /create table "long_booking"/;
      expect([...report.problems, ...report.diff].filter((line) => !knownLimits.test(line))).toEqual([]);
    },
  );
});

const hostileRuns = takeTurns({ plain: 1, full: 1, start: 1 });

describeSchemas(onMysql("mysql", slow("hostile-names")), ({ generate, expectConformance }, { engine }) => {
  test.for(hostileRuns())("$title in $style style reads every table", async ({ adapter, style }) => {
    const project = await generate(adapter, style);
    const report = await expectConformance(project);
    expectNoMigration(report, engine);
    expect(report.counts.entities).toBe(project.model.entities.length);
  });
});

const japanese = `
CREATE TABLE 注文 (id integer PRIMARY KEY, 金額 decimal(8, 2), 数量 bigint);
CREATE TABLE 明細 (id integer PRIMARY KEY, 注文_id integer REFERENCES 注文);
CREATE TABLE 配送 (id integer PRIMARY KEY, 注文_id integer REFERENCES 注文);
INSERT INTO 注文 VALUES (1, 1.25, 2);
INSERT INTO 明細 VALUES (3, 1);
INSERT INTO 配送 VALUES (4, 1);`;

describeSchemas([{ name: "Japanese names", engine: "sqlite", script: () => japanese }], ({ generate }) => {
  test.for(takeTurns({ plain: 1, full: 2 })())(
    "$title tells members of one length apart",
    async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      const { navigations } = project.model.entities.find(({ name }) => name === "注文")!;
      const [details, shipments] = navigations.map(({ name }) => name);
      const rows = await withSession(project, (orm) =>
        orm.find("注文", { with: [details!, `${shipments}2`] }),
      );
      expect(rows).toMatchObject([
        { 金額: 1.25, 数量2: 2n, [details!]: [{ id: 3 }], [`${shipments}2`]: [{ id: 4 }] },
      ]);
      expect(project.warnings.filter(({ code }) => code === "mikro-orm-member-renamed")).toHaveLength(2);
    },
  );
});

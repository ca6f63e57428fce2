import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type * as TypeOrm from "typeorm";
import { expect, test } from "vitest";
import { conform, withSession } from "../conform.js";
import type { GraphCase } from "../graphs.js";
import { fixtureCases, onMysql } from "../schemas.js";
import type { Session } from "../session.js";
import { inSavepoint } from "../sql.js";
import { describeSafeguarded, expectGraphsSaved } from "../suite.js";
import { typeorm, type LoadedTypeOrm } from "./adapter.js";
import { enginesOfRun, pairedRuns } from "./runs.js";

const leftAlone = {
  postgres: ["country", "rectangle"],
  mysql: ["avatar", "country", "price", "rectangle"],
  // Only MariaDB makes `price` system-versioned.
  mysql57: ["avatar", "country", "rectangle"],
  mysql8: ["avatar", "country", "rectangle"],
  sqlite: ["avatar", "country", "rectangle", "setting", "word"],
};

const saved = ($class: string, values: object) => ({ $class, $saved: true, ...values });

const graphs: GraphCase[] = [
  {
    title: "a column that three relations share, set by one of them",
    graph: { $class: "Worker", name: "new", team: saved("Team", { tenantId: 2, id: 1 }) },
    sql: "SELECT tenant_id, team_id, desk_id FROM worker WHERE name = 'new'",
    rows: [{ tenant_id: 2, team_id: 1, desk_id: null }],
  },
];

const serialForeignKey: GraphCase = {
  title: "a foreign key that is serial",
  graph: { $class: "Badge", worker: saved("Worker", { id: 1 }) },
  sql: "SELECT worker_id FROM badge ORDER BY id DESC LIMIT 1",
  rows: [{ worker_id: 1 }],
};

async function expectDefaultsFilled(orm: Session) {
  await inSavepoint(orm, async () => {
    await orm.save({ $class: "Setting" });
    const varying = /^(id|token|ticket|day|at[A-Z]\w+)$/;
    const [bySql, byOrm] = (await orm.find("Setting")).map((row) =>
      Object.entries(row).filter(([name]) => !varying.test(name)),
    );
    expect(byOrm).toEqual(bySql);
  });
}

async function leaveDesks({ manager, classes }: LoadedTypeOrm) {
  const workers = await manager.find(classes.Worker!, { relations: { desk: true } });
  await manager.save(workers.map((worker) => Object.assign(worker, { desk: null })));
}

async function expectTenantsKept(orm: Session) {
  await inSavepoint(orm, async () => {
    await orm.run(leaveDesks);
    expect(await orm.query("SELECT tenant_id, desk_id FROM worker ORDER BY id")).toEqual([
      { tenant_id: 1, desk_id: null },
      { tenant_id: 2, desk_id: null },
    ]);
  });
}

/** As an application that has its own `DataSource` would ask. */
async function diffOfOwnDataSource({ dataSource }: LoadedTypeOrm, url: string) {
  const { type, entities } = dataSource.options;
  const Own = dataSource.constructor as typeof TypeOrm.DataSource;
  const own = await new Own({ type, url, entities } as TypeOrm.DataSourceOptions).initialize();
  const { upQueries } = await own.driver.createSchemaBuilder().log();
  await own.destroy();
  return upQueries.map(({ query }) => query);
}

describeSafeguarded(
  onMysql("mysql8", fixtureCases("oddities", enginesOfRun("sqlite"))),
  ({ generate, expectConformance, database }, { engine }) => {
    test.for(pairedRuns(engine))(
      "$title in $style style conforms, with an empty diff",
      async ({ adapter, style }) => {
        const { dialect } = database();
        const project = await generate(adapter, style);
        const report = await expectConformance(project, async (orm) => {
          await expectGraphsSaved(orm, dialect === "postgres" ? [...graphs, serialForeignKey] : graphs);
          await expectDefaultsFilled(orm);
          await expectTenantsKept(orm);
        });
        expect(report.diff).toEqual([]);
        // One of its foreign keys names a table that is not there.
        expect(report.unseeded).toEqual(
          dialect === "sqlite"
            ? [expect.stringMatching(/^avatar: (SqliteError: )?no such table: main\.ghost$/)]
            : [],
        );
        expect(report.leftAlone.toSorted()).toEqual(leftAlone[engine === "pglite" ? "postgres" : engine]);
        const warnings = project.warnings.filter(({ code }) => code === "typeorm-table-left-alone");
        for (const table of report.leftAlone)
          expect(JSON.stringify(warnings)).toMatch(new RegExp(`\\b${table}\\b`));
      },
    );

    if (engine !== "postgres") return;

    test.for(typeorm.styles)("%s style proposes nothing for what the config leaves out", async (style) => {
      const project = await generate(typeorm, style, {
        exclude: ["egg"],
        tables: {
          setting: { columns: { sorted: false } },
          worker: { navigations: { team: false, desk: { omit: "both" } } },
        },
      });
      const report = await conform(project, async (orm) => {
        const [team] = await orm.find("Team", { with: ["workers"], where: { id: [2] } });
        expect(team).toMatchObject({ workers: [{ name: "seated" }] });
      });
      expect(report.diff).toEqual([]);
      // The harness does not know that the config asked for this.
      expect(report.problems).toEqual([
        expect.stringMatching(/^foreign key of public.worker on tenant_id, desk_id/),
      ]);
      expect(report.leftAlone.toSorted()).toEqual(["country", "hen", "rectangle", "setting"]);
    });

    test("a DataSource of the user's own proposes the user's changes, and only those", async () => {
      const project = await generate(typeorm, "schema");
      const path = join(project.folder, "src/setting.schema.ts");
      const edited = readFileSync(path, "utf8")
        .replace("CURRENT_DATE", "now()")
        .replace("default: -1", "default: -2");
      writeFileSync(path, edited);
      expect(await withSession(project, (orm) => orm.run(diffOfOwnDataSource, database().url))).toEqual([
        `ALTER TABLE "setting" ALTER COLUMN "negative" SET DEFAULT '-2'`,
        `ALTER TABLE "setting" ALTER COLUMN "day" SET DEFAULT now()`,
      ]);
    });
  },
);

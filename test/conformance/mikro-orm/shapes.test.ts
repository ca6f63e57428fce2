import { expect, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { expectedNavigations } from "../../support/schemas.js";
import type { Instance } from "../adapter.js";
import { checkBuild, otherBuilds, usualBuild } from "../conform.js";
import { graphs } from "../graphs.js";
import { fixtureCases, onMysql } from "../schemas.js";
import type { Session } from "../session.js";
import { inSavepoint } from "../sql.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import type { LoadedMikroOrm } from "./open.js";
import { expectNoMigration, quicklyOn, takeTurns } from "./runs.js";

/** MikroORM wants each required relation, even one whose column another relation has too. */
const ownGraphs = graphs.map((one) => {
  const address = one.graph.orderAddress as Instance | undefined;
  return address ? { ...one, graph: { ...one.graph, salesOrder: address.salesOrder } } : one;
});

async function changeRows({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  const [device, spare] = await em.findAll(classes.Device!, { orderBy: { id: 1 } });
  const person = await em.findOneOrFail(classes.Person!, { id: 1 }, { populate: ["foods"] as never });
  const project = await em.findOneOrFail(
    classes.Project!,
    { id: 1 },
    { populate: ["technologies"] as never },
  );
  em.assign(device!, { vehicle: null });
  em.assign(spare!, { vehicle: 1 });
  em.assign(person, { foods: [2, 3] });
  em.assign(project, { technologies: [2] });
  em.remove(await em.findOneOrFail(classes.JourneyWaypoint!, { waypointId: 2 }));
  await em.flush();
}

async function expectRowsChanged(orm: Session) {
  await inSavepoint(orm, async () => {
    await orm.run(changeRows);
    const values = async (sql: string) =>
      (await orm.query(`${sql} ORDER BY 1`)).map((row) => Object.values(row)[0]);
    expect(await values("SELECT id FROM device WHERE vehicle_id IS NOT NULL")).toEqual([2]);
    expect(await values("SELECT food_id FROM person_food WHERE person_id = 1")).toEqual([2, 3]);
    expect(await values("SELECT technology_id FROM project_technology WHERE project_id = 1")).toEqual([2]);
    expect(await values("SELECT waypoint_id FROM journey_waypoint")).toEqual([1]);
  });
}

/** Loads an entity that is a bare reference at first, and returns the mirror of its foreign key. */
async function mirrorOfReference({ fork, classes }: LoadedMikroOrm) {
  const em = fork();
  const reference = em.getReference(classes.Application!, 2 as never);
  await em.findAll(classes.Application!);
  return reference.customerId;
}

const runs = takeTurns({ plain: 1, full: 1, start: 1 });

describeSchemas(
  quicklyOn("postgres", onMysql("mysql8", fixtureCases("shapes"))),
  ({ generate, expectConformance }, { engine }) => {
    test.for(runs())(
      "$title in $style style conforms and saves every graph",
      async ({ adapter, style, is7 }) => {
        const project = await generate(adapter, style);
        const report = await expectConformance(project, async (orm) => {
          await expectGraphsSaved(orm, ownGraphs);
          await expectRowsChanged(orm);
          expect(await orm.run(mirrorOfReference)).toBe(1);
        });
        expect(report.navigations).toEqual(expectedNavigations());
        expect(report.counts.navigations).toBe(60);
        expectNoMigration(report, engine);
        if (engine !== "sqlite" && !is7) expect(report.leftAlone).toEqual(["receivable"]);
        if (engine === "mysql" && is7) expect(report.leftAlone).toEqual([]);
        if (engine === "postgres" && is7) expect(report.leftAlone).toEqual(["employee"]);
        const builds = style === "schema" ? otherBuilds : [...otherBuilds, { ...usualBuild, classic: true }];
        for (const build of isFullRun && engine === "sqlite" ? builds : [])
          expect(await checkBuild(project, build)).toEqual([]);
      },
    );
  },
);

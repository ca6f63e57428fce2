import { expect, test } from "vitest";
import type { GraphCase } from "../graphs.js";
import {
  expectReads,
  hierarchyCases,
  hierarchyConfig,
  hierarchyGraphs,
  hierarchyReads,
  type ReadCase,
} from "../hierarchies.js";
import type { Session } from "../session.js";
import { inSavepoint } from "../sql.js";
import { onMysql } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import type { LoadedMikroOrm, Loose } from "./open.js";
import { expectNoMigration, quicklyOn, takeTurns } from "./runs.js";

// On 7 a tank extends its asset. A printer, whose key has another name, is linked to it as on 6.
const inheritedRead: ReadCase = {
  title: "table per type: each row as its class",
  entity: "Asset",
  options: { with: ["printer.laserPrinter"] },
  rows: [
    { $class: "Asset", printer: { dpi: 600, subtype: { $class: "LaserPrinter", toner: "black" } } },
    { $class: "Tank", name: "cistern", litres: 5000 },
  ],
};

const tankGraph = (graph: GraphCase["graph"]): GraphCase => ({
  title: "table per type: base and subtype together",
  graph,
  sql: "SELECT t.litres FROM asset a JOIN tank t ON t.id = a.id WHERE a.name = 'new'",
  rows: [{ litres: 9 }],
});

const ownerGraph: GraphCase = {
  title: "a polymorphic relation",
  graph: { $class: "Note", body: "new", owner: { $class: "Product", name: "owner" } },
  sql: "SELECT n.owner_type, o.name FROM note n JOIN product o ON o.id = n.owner_id WHERE n.body = 'new'",
  rows: [{ owner_type: "product", name: "owner" }],
};

/** For each way to load, each row's id with those of its related rows. Then the ids that filters on the key and on `field` find. */
async function loadEveryWay(
  { fork, classes }: LoadedMikroOrm,
  entity: string,
  navigation: string,
  field: string,
) {
  const ids = (value: unknown) =>
    (value && Symbol.iterator in (value as object) ? [...(value as Loose[])] : [value as Loose]).map(
      (row) => row?.id,
    );
  const ways = [];
  for (const strategy of ["joined", "select-in"] as const) {
    const rows = await fork().findAll(classes[entity]!, { populate: [navigation] as never, strategy });
    ways.push(rows.map((row) => `${row.id}: ${ids(row[navigation])}`).sort());
  }
  const filters = [];
  for (const name of ["id", field]) {
    const rows = await fork().find(classes[entity]!, { [navigation]: { [name]: { $ne: null } } });
    filters.push(rows.map(({ id }) => id).sort());
  }
  return { ways, filters };
}

const joinLookup = ({ fork, classes }: LoadedMikroOrm) =>
  fork().count(classes.Activity!, { lookup: { description: "work" } });

async function expectConditionsKept(orm: Session) {
  const cases = [
    ["Note", "player", "name", ["1: 1", "2: "], [1]],
    ["Note", "product", "name", ["1: ", "2: 1"], [2]],
    ["Player", "notes", "body", ["1: 1"], [1]],
    ["Product", "notes", "body", ["1: 2", "2: "], [1]],
    ["Rating", "video", "title", ["1: ", "2: 20"], [2]],
    ["Article", "ratings", "stars", ["10: 1"], [10]],
  ] as const;
  for (const [entity, navigation, field, lines, found] of cases) {
    const loaded = await inSavepoint(orm, () => orm.run(loadEveryWay, entity, navigation, field));
    expect.soft(loaded, `${entity}.${navigation}`).toEqual({ ways: [lines, lines], filters: [found, found] });
  }
  // What cannot be joined fails, and gives no wrong rows.
  await expect(inSavepoint(orm, () => orm.run(joinLookup))).rejects.toThrow(/syntax/i);
}

async function moveNote({ fork, classes }: LoadedMikroOrm, is7: boolean) {
  const em = fork();
  const note = await em.findOneOrFail(classes.Note!, { id: 1 }, { populate: ["player", "product"] as never });
  const owner = em.getReference(classes.Product!, 2 as never);
  Object.assign(note, is7 ? { owner } : { ownerType: "product", ownerId: 2 });
  await em.flush();
}

const isNamed = ({ classes }: LoadedMikroOrm) => classes.Player!.prototype instanceof classes.Named!;

const runs = takeTurns({ plain: 1, full: 1, start: 3 });

describeSchemas(
  onMysql("mysql57", quicklyOn("sqlite", hierarchyCases)),
  ({ generate, expectConformance }, { engine }) => {
    test.for(runs())(
      "$title in $style style reads and writes every shape",
      async ({ adapter, style, is7 }) => {
        const project = await generate(adapter, style, hierarchyConfig);
        const reads = hierarchyReads.map((one) => (is7 && one.entity === "Asset" ? inheritedRead : one));
        const tank = is7 ? { name: "new" } : { asset: { $class: "Asset", name: "new" } };
        const graphs = [
          ...hierarchyGraphs,
          tankGraph({ $class: "Tank", litres: 9, ...tank }),
          ...(is7 ? [ownerGraph] : []),
        ];
        const report = await expectConformance(project, async (orm) => {
          await expectReads(orm, reads);
          await expectGraphsSaved(orm, graphs);
          await expectConditionsKept(orm);
          expect(await orm.run(isNamed)).toBe(true);
          await orm.run(moveNote, is7);
          expect(await orm.query("SELECT owner_type, owner_id FROM note WHERE id = 1")).toEqual([
            { owner_type: "product", owner_id: 2 },
          ]);
        });
        expectNoMigration(report, engine);
        const leftOut = project.warnings.filter(({ code }) => code === "mikro-orm-navigation-left-out");
        expect(leftOut.map(({ message }) => message.split(" ")[0])).toEqual(["Lookup.activities"]);
      },
    );
  },
);

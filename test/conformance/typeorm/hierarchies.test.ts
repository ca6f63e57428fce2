import { expect, test } from "vitest";
import { engines } from "../../support/databases.js";
import { expectReads, hierarchyCases, hierarchyConfig, hierarchyGraphs } from "../hierarchies.js";
import type { Session } from "../session.js";
import { inSavepoint } from "../sql.js";
import { onMysql } from "../schemas.js";
import { describeSchemas, expectGraphsSaved } from "../suite.js";
import { casesOfRun } from "../../support/full-run.js";
import { legacyTypeorm, typeorm, type LoadedTypeOrm } from "./adapter.js";
import { shareOf } from "./runs.js";

/** For each way to load, each row of the entity as its id or description, with those of the related rows. */
async function loadEveryWay({ manager, classes }: LoadedTypeOrm, entity: string, navigation: string) {
  const target = classes[entity]!;
  const relations = { [navigation]: true };
  const label = (row: Record<string, unknown>) => row.description ?? row.id;
  const ways = [
    await manager.find(target, { relations }),
    await manager.find(target, { relations, take: 10 }),
    await manager.find(target, { relations, relationLoadStrategy: "query" }),
    await manager.createQueryBuilder(target, "row").leftJoinAndSelect(`row.${navigation}`, "other").getMany(),
  ];
  const joined = await manager
    .createQueryBuilder(target, "row")
    .innerJoin(`row.${navigation}`, "other")
    .getCount();
  const lines = ways.map((rows) =>
    rows.map((row) => `${label(row)}: ${[row[navigation] ?? []].flat().map(label)}`),
  );
  return { ways: lines.map((way) => way.sort()), joined };
}

async function expectConditionsKept(orm: Session) {
  const cases = [
    ["Note", "player", ["1: 1", "2: "], 1],
    ["Note", "product", ["1: ", "2: 1"], 1],
    ["Player", "notes", ["1: 1"], 1],
    ["Product", "notes", ["1: 2", "2: "], 1],
    ["Activity", "lookup", ["1: work", "2: overtime"], 2],
    ["Lookup", "activities", ["admin: ", "overtime: 2", "work: 1"], 2],
  ] as const;
  for (const [entity, navigation, lines, joined] of cases) {
    const loaded = await inSavepoint(orm, () => orm.run(loadEveryWay, entity, navigation));
    expect.soft(loaded, `${entity}.${navigation}`).toEqual({ ways: Array(4).fill(lines), joined });
  }
}

async function saveOwners({ manager, classes }: LoadedTypeOrm) {
  const { Note, Player, Product, Rating, Activity, Lookup } = classes;
  // Rows that were loaded with null for the other owner are saved without losing their own.
  const notes = await manager.find(Note!, { relations: { player: true, product: true } });
  await manager.save(notes.map((note) => Object.assign(note, { body: `${note.body}!` })));
  await manager.save(await manager.find(Rating!, { relations: { article: true, video: true } }));
  await manager.save(await manager.find(Activity!, { relations: { lookup: true } }));
  const lookups = await manager.find(Lookup!, { relations: { activities: true } });
  await manager.save(lookups.map((lookup) => Object.assign(lookup, { activities: [] })));
  // The player has the same id as a product, whose note must stay.
  await manager.save(await manager.find(Player!, { relations: { notes: true } }));
  const player = await manager.findOneOrFail(Player!, { where: { id: 1 }, relations: { notes: true } });
  const moved = await manager.save(Object.assign(new Note!(), { body: "moved", player }));
  const product = await manager.findOneOrFail(Product!, { where: { id: 2 }, relations: { notes: true } });
  await manager.save(Object.assign(product, { notes: [moved] }));
}

async function expectOwnersKept(orm: Session) {
  await inSavepoint(orm, async () => {
    await orm.run(saveOwners);
    expect.soft(await orm.query("SELECT owner_type, owner_id, body FROM note ORDER BY id")).toEqual([
      { owner_type: "player", owner_id: 1, body: "on a player!" },
      { owner_type: "product", owner_id: 1, body: "on a product!" },
      { owner_type: "product", owner_id: 2, body: "moved" },
    ]);
    expect
      .soft(await orm.query("SELECT item_id FROM rating ORDER BY id"))
      .toEqual([{ item_id: 10 }, { item_id: 20 }]);
    expect.soft(await orm.query("SELECT code FROM activity ORDER BY id")).toEqual([{ code: 1 }, { code: 2 }]);
  });
}

async function saveSubtypesTogether({ manager, classes }: LoadedTypeOrm) {
  const make = (name: string, values: object) => Object.assign(new classes[name]!(), values);
  await manager.save(make("Asset", { name: "from base", tank: make("Tank", { litres: 1 }) }));
  const printer = make("Printer", { dpi: 2, asset: make("Asset", { name: "from leaf" }) });
  await manager.save(make("LaserPrinter", { toner: "red", printer }));
  const tank = await manager.findOneOrFail(classes.Tank!, { where: { id: 2 }, relations: { asset: true } });
  tank.litres = 3;
  tank.asset.name = "updated";
  await manager.save(tank);
}

async function expectSubtypesSavedTogether(orm: Session) {
  await inSavepoint(orm, async () => {
    await orm.run(saveSubtypesTogether);
    const rows =
      await orm.query(`SELECT a.name, t.litres, l.toner FROM asset a LEFT JOIN tank t ON t.id = a.id
      LEFT JOIN laser_printer l ON l.laser_id = a.id WHERE a.id > 1 ORDER BY a.id`);
    expect.soft(rows).toEqual([
      { name: "updated", litres: 3, toner: null },
      { name: "from base", litres: 1, toner: null },
      { name: "from leaf", litres: null, toner: "red" },
    ]);
  });
}

describeSchemas(
  onMysql("mysql", casesOfRun(hierarchyCases, hierarchyCases.length - 1)),
  ({ generate, expectConformance }, { engine }) => {
    const runs = typeorm.styles.map((style) => ({ adapter: typeorm, title: typeorm.title, style }));
    const legacyStyle = typeorm.styles[engines.findIndex((one) => one === engine) % 2]!;
    runs.push({ adapter: legacyTypeorm, title: legacyTypeorm.title, style: legacyStyle });

    test.for(casesOfRun(shareOf(engine, runs), 1))(
      "$title in $style style reads and writes every shape",
      async ({ adapter, style }) => {
        const report = await expectConformance(
          await generate(adapter, style, hierarchyConfig),
          async (orm) => {
            await expectReads(orm);
            await expectGraphsSaved(orm, hierarchyGraphs);
            await expectConditionsKept(orm);
            await expectOwnersKept(orm);
            await expectSubtypesSavedTogether(orm);
            const isNamed = ({ classes }: LoadedTypeOrm) => new classes.Player!() instanceof classes.Named!;
            expect(await orm.run(isNamed)).toBe(true);
          },
        );
        expect(report.diff).toEqual([]);
        // A subclass there has a required column, which TypeORM would make nullable.
        if (engine !== "sqlite") expect(report.leftAlone).toEqual(["payment"]);
      },
    );
  },
);

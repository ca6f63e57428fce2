import { describe, expect, test } from "vitest";
import { hasServer } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { dialectOf } from "../../support/schemas.js";
import { labels, modelsOf, setups } from "./models.js";

const times = ["00.500100", "00.500900", "01"].map((seconds) => `'2024-05-01 10:00:${seconds}'`);
const bytes = ["ff80", "ff81", "fe82"];
const words = ["'constructor'", "'a$$b'", "''"];

/** Types with three keys that JavaScript would confuse or mangle. */
const keys = {
  postgres: { bytea: bytes.map((hex) => `'\\x${hex}'`), timestamp: times, timestamptz: times, text: words },
  mysql: { "binary(2)": bytes.map((hex) => `x'${hex}'`), "datetime(6)": times, "varchar(20)": words },
  sqlite: {
    blob: bytes.map((hex) => `x'${hex}'`),
    datetime: ["'2024-05-01 10:00:00'", "'2024-05-01T10:00:00Z'", "1714557600"],
    bigint: ["1152921504606846977", "1152921504606846978", "1152921504606846979"],
  },
};

const kilns = (type: string, [a, b, c]: string[]) => `
  CREATE TABLE kiln (id ${type} NOT NULL PRIMARY KEY, label varchar(9));
  CREATE TABLE glaze (id ${type} NOT NULL PRIMARY KEY, label varchar(9));
  CREATE TABLE pot (id ${type} NOT NULL PRIMARY KEY, kiln_id ${type}, label varchar(9), FOREIGN KEY (kiln_id) REFERENCES kiln (id));
  CREATE TABLE door (id ${type} NOT NULL PRIMARY KEY, kiln_id ${type} UNIQUE, label varchar(9), FOREIGN KEY (kiln_id) REFERENCES kiln (id));
  CREATE TABLE kiln_glaze (kiln_id ${type} NOT NULL, glaze_id ${type} NOT NULL, PRIMARY KEY (kiln_id, glaze_id),
    FOREIGN KEY (kiln_id) REFERENCES kiln (id), FOREIGN KEY (glaze_id) REFERENCES glaze (id));
  INSERT INTO kiln VALUES (${a}, 'k1'), (${b}, 'k2'), (${c}, 'k3');
  INSERT INTO glaze VALUES (${a}, 'g1'), (${b}, 'g2'), (${c}, 'g3');
  INSERT INTO pot VALUES (${a}, ${a}, 'p1'), (${b}, ${b}, 'p2'), (${c}, ${b}, 'p3');
  INSERT INTO door VALUES (${a}, ${a}, 'd1'), (${b}, NULL, 'd2');
  INSERT INTO kiln_glaze VALUES (${a}, ${a}), (${a}, ${b}), (${b}, ${b});`;

describe.for(setups)("on $name", ({ name, engine, options }) => {
  const types = Object.entries(keys[dialectOf(engine) as "sqlite"]);
  // A plain run takes another kind of key on each server.
  const turn = setups.findIndex((setup) => setup.name === name) % types.length;
  test.for(isFullRun ? types : types.slice(turn, turn + 1))("keys of type %s", async ([type, values]) => {
    const { Kiln, Glaze, Pot, Door, stored } = await modelsOf(
      engine,
      kilns(type, values),
      undefined,
      options,
    );
    const order = ["label"];
    for (const include of [
      "pots",
      { association: "pots", separate: true },
      { association: "pots", limit: 5 },
    ]) {
      const found = await Kiln.findAll({ include: [include, "glazes"], order });
      expect(found.map(({ pots }) => labels(pots))).toEqual([["p1"], ["p2", "p3"], []]);
      expect(found.map(({ glazes }) => labels(glazes))).toEqual([["g1", "g2"], ["g2"], []]);
    }
    const [[k1, k2], [g1, g2, g3], [p1, p2, p3], [d1, d2]] = await Promise.all(
      [Kiln, Glaze, Pot, Door].map((model) => model.findAll({ order })),
    );
    expect((await Kiln.findByPk(k2.id)).label).toBe("k2");
    expect((await k2.reload()).label).toBe("k2");
    expect((await p3.getKiln()).label).toBe("k2");
    expect([await k2.countPots(), await k2.hasPot(p1), await k2.hasPots([p2, p3])]).toEqual([2, false, true]);
    expect([await k1.hasGlazes([g1, g2]), await k2.hasGlaze(g1)]).toEqual([true, false]);

    const owners = (table: string) =>
      stored(`SELECT t.label, k.label AS kiln FROM ${table} t JOIN kiln k ON k.id = t.kiln_id ORDER BY 1`);
    await k1.setPots([p1, p2]);
    await k1.removePot(p3);
    expect(await owners("pot")).toEqual(["p1 k1", "p2 k1", "p3 k2"]);
    await k1.removePot(p1);
    await p3.setKiln(k1);
    expect(await owners("pot")).toEqual(["p2 k1", "p3 k1"]);
    await k1.setDoor(d1);
    expect(await owners("door")).toEqual(["d1 k1"]);
    await k1.setDoor(d2);
    expect(await owners("door")).toEqual(["d2 k1"]);

    await k1.addGlazes([g1, g3]);
    await k2.setGlazes([g2, g1]);
    await k1.removeGlaze(g2);
    expect(
      await stored(`SELECT k.label, g.label AS glaze FROM kiln_glaze
        JOIN kiln k ON k.id = kiln_id JOIN glaze g ON g.id = glaze_id ORDER BY 1, 2`),
    ).toEqual(["k1 g1", "k1 g3", "k2 g1", "k2 g2"]);
    await p2.update({ label: "new" });
    await p1.destroy();
    expect(await stored("SELECT label FROM pot ORDER BY 1")).toEqual(["new", "p3"]);
  });

  test("rows are picked by the whole of a composite key", async () => {
    const { Club, Member, Team, stored } = await modelsOf(
      engine,
      `CREATE TABLE club (id int NOT NULL PRIMARY KEY); CREATE TABLE team (id int NOT NULL PRIMARY KEY);
      CREATE TABLE member (club_id int NOT NULL, id int NOT NULL, team_id int, label varchar(9), PRIMARY KEY (club_id, id),
        FOREIGN KEY (club_id) REFERENCES club (id), FOREIGN KEY (team_id) REFERENCES team (id));
      INSERT INTO club VALUES (1), (11); INSERT INTO team VALUES (1);
      INSERT INTO member VALUES (1, 11, 1, 'm1'), (11, 1, 1, 'm2'), (1, 2, NULL, 'm3');`,
      undefined,
      options,
    );
    const team = await Team.findByPk(1, { include: "members" });
    expect(labels(team.members)).toEqual(["m1", "m2"]);
    const include = { association: "team", include: ["members"] };
    expect(labels(await Member.findAll({ attributes: ["label"], include }))).toEqual(["m1", "m2", "m3"]);
    const [m1, , m3] = await Member.findAll({ order: ["label"] });
    await team.setMembers([m3]);
    await m1.setClub(await Club.findByPk(11));
    await m1.update({ label: "m0" });
    expect(await stored("SELECT * FROM member ORDER BY label")).toEqual([
      "11 11  m0",
      "11 1  m2",
      "1 2 1 m3",
    ]);
  });

  test("long aliases, and brackets and dots in names, need no option", async () => {
    const parent = "вышестоящая_организация_id";
    const quote = (name: string) => (dialectOf(engine) === "mysql" ? `\`${name}\`` : `"${name}"`);
    const { Firm } = await modelsOf(
      engine,
      `CREATE TABLE firm (id int NOT NULL PRIMARY KEY, ${parent} int, ${quote("size(cm)")} int, ${quote("no.")} int,
        FOREIGN KEY (${parent}) REFERENCES firm (id));
      INSERT INTO firm VALUES (1, NULL, 5, 6); UPDATE firm SET ${parent} = 1;`,
      undefined,
      options,
    );
    const association = "вышестоящаяОрганизация";
    const nested = (depth: number) => (depth === 0 ? [] : [{ association, include: nested(depth - 1) }]);
    let row = await Firm.findOne({ include: nested(8) });
    for (let depth = 0; depth < 8; depth++) row = row[association];
    expect(row.get()).toMatchObject({ id: 1, sizeCm: 5, no: 6 });
  });
});

test.runIf(hasServer.postgres)("a foreign key of another type joins as in SQL", async () => {
  const { Depot, Van, Farm, Plot, stored } = await modelsOf(
    "postgres",
    `CREATE TABLE depot (code char(6) PRIMARY KEY); CREATE TABLE farm (id bigint PRIMARY KEY);
    CREATE TABLE plot (id numeric(5, 2) PRIMARY KEY);
    CREATE TABLE van (id int PRIMARY KEY, depot_code text REFERENCES depot, farm_id int REFERENCES farm, plot_id int REFERENCES plot, label text);
    INSERT INTO depot VALUES ('ab'); INSERT INTO farm VALUES (1), (9999999999); INSERT INTO plot VALUES (1), (1.5);
    INSERT INTO van VALUES (1, 'ab', 1, 1, 'v1');`,
  );
  for (const [model, expected] of [
    [Depot, [["v1"]]],
    [Farm, [["v1"], []]],
    [Plot, [["v1"], []]],
  ]) {
    const rows = await model.findAll({
      include: { association: "vans", separate: true },
      order: [model.primaryKeyAttribute],
    });
    expect(rows.map(({ vans }) => labels(vans))).toEqual(expected);
    expect((await Promise.all(rows.map((row) => row.getVans()))).map(labels)).toEqual(expected);
  }
  const van = await Van.create({ id: 2 });
  await (await Depot.findOne()).addVan(van);
  await van.setPlot(await Plot.findByPk(1));
  expect(await stored("SELECT depot_code, plot_id FROM van WHERE id = 2")).toEqual(["ab 1"]);
});

test("a row with the key 0 is not saved over the row whose key it was given", async () => {
  const script =
    "CREATE TABLE state (id int PRIMARY KEY, label text); INSERT INTO state VALUES (0, 's0'), (1, 's1')";
  const { State, stored } = await modelsOf("sqlite", script);
  await expect((await State.findByPk(0)).update({ id: 1, label: "new" })).rejects.toThrow("State.update");
  await (await State.findByPk(0)).update({ label: "zero" });
  await State.update({ id: 2 }, { where: { id: 0 }, individualHooks: true });
  expect(await stored("SELECT * FROM state ORDER BY id")).toEqual(["1 s1", "2 zero"]);
});

test("a create with an include refuses to link by the wrong key", async () => {
  const { Shop, Brand, stored } = await modelsOf(
    "sqlite",
    `CREATE TABLE shop (id integer PRIMARY KEY, label text);
    CREATE TABLE brand (id integer PRIMARY KEY, code integer NOT NULL UNIQUE);
    CREATE TABLE shop_brand (shop_id integer NOT NULL REFERENCES shop, brand_code integer NOT NULL REFERENCES brand (code), PRIMARY KEY (shop_id, brand_code));
    INSERT INTO brand VALUES (1, 2)`,
  );
  const values = { label: "new", brands: [{ code: 9 }] };
  await expect(Shop.create(values, { include: "brands" })).rejects.toThrow("then add them");
  await expect(Shop.bulkCreate([values], { include: "brands" })).rejects.toThrow("then add them");
  await (await Shop.create({ label: "new" })).addBrand(await Brand.create({ code: 9 }));
  expect(await stored("SELECT shop_id, brand_code FROM shop_brand")).toEqual(["1 9"]);
});

import { DataTypes, Sequelize } from "sequelize";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasServer } from "../../support/databases.js";
import { dialectOf, fixture } from "../../support/schemas.js";
import { labels, modelsOf, setups } from "./models.js";

describe.for(setups)("on $name", ({ engine, options }) => {
  const type = engine === "postgres" ? "timestamp" : "datetime";
  const text = dialectOf(engine) === "mysql" ? "char" : "text";
  const shifts = `CREATE TABLE shift (starts_at ${type} NOT NULL PRIMARY KEY, ends_at ${type}, hours int);
    INSERT INTO shift VALUES ('2024-03-10 02:00:00', '2024-01-10 12:00:00', 1), ('2024-03-10 03:00:00', NULL, 2);`;
  const zones = [
    ["UTC", "+00:00", "2024-01-10T12:00:00Z"],
    ["local", "+00:00", "2024-01-10T17:00:00Z"],
    ...(engine === "sqlite" ? [] : [["UTC", "+02:00", "2024-01-10T10:00:00Z"] as const]),
  ] as const;

  test.for(zones)("timeZone %s under Sequelize's timezone %s", async ([timeZone, timezone, noon]) => {
    const { Shift, stored } = await modelsOf(engine, shifts, { timeZone }, { ...options, timezone });
    const [skippedHour] = await Shift.findAll({ order: ["hours"] });
    expect(skippedHour.endsAt).toEqual(new Date(noon));
    await skippedHour.increment("hours", { by: 10 });
    await Shift.create({ startsAt: new Date(noon), endsAt: new Date(noon), hours: 3 });
    expect(await Shift.count({ where: { endsAt: new Date(noon) } })).toBe(2);
    if (engine !== "sqlite") expect(await Shift.count({ where: { startsAt: noon } })).toBe(1);
    expect(
      await stored(
        `SELECT CAST(starts_at AS ${text}) AS a, CAST(ends_at AS ${text}) AS b, hours FROM shift ORDER BY 1`,
      ),
    ).toEqual([
      "2024-01-10 12:00:00 2024-01-10 12:00:00 3",
      "2024-03-10 02:00:00 2024-01-10 12:00:00 11",
      "2024-03-10 03:00:00  2",
    ]);
  });
});

test.runIf(hasServer.postgres).for(["UTC", "local"] as const)(
  "PostgreSQL's defaults, arrays and ranges are in %s time",
  async (timeZone) => {
    const script =
      "CREATE TABLE shift (id serial PRIMARY KEY, made_at timestamp DEFAULT now(), breaks timestamp[], span tsrange)";
    const { Shift } = await modelsOf("postgres", script, { timeZone });
    const [start, end] = [new Date("2024-01-10T12:00:00Z"), new Date("2024-07-10T12:00:00Z")];
    const values = {
      breaks: [start, end],
      span: [
        { value: start, inclusive: true },
        { value: end, inclusive: false },
      ],
    };
    const shift = await (await Shift.create(values)).reload();
    expect(shift.get()).toMatchObject(values);
    const [[{ now }]] = await shift.sequelize.query("SELECT now()");
    expect(Math.round((now - shift.madeAt) / 3_600_000)).toBe(0);
  },
);

test.for(setups.filter(({ engine }) => engine === "mysql"))(
  "on $name, zero dates read and copy as they are stored, and the year 1 is not 2001",
  async ({ options }) => {
    const script = `${fixture("rows", "zero-dates")} UPDATE notice SET shown_at = '0001-01-01' WHERE id = 2`;
    const { Notice, stored } = await modelsOf("mysql", script, undefined, options);
    const rows = await Notice.findAll({ order: ["id"] });
    expect(rows.map(({ dueOn }) => dueOn)).toEqual(["0000-00-00", "2020-02-03", "1987-00-00"]);
    expect(rows[1].shownAt).toEqual(new Date("0001-01-01T00:00:00Z"));
    await Notice.create({ label: "new" });
    await Notice.create({ label: "copy", shownAt: rows[0].shownAt, dueOn: rows[2].dueOn });
    expect(await stored("SELECT concat(shown_at, ' ', due_on) FROM notice WHERE id > 3")).toEqual([
      "0000-00-00 00:00:00 0000-00-00",
      "0000-00-00 00:00:00 1987-00-00",
    ]);
  },
);

test.for(setups.filter(({ engine }) => engine === "mysql"))(
  "on $name, a decimal keeps its digits and a set is text, beside a time",
  async ({ options }) => {
    const script = `CREATE TABLE fee (id int PRIMARY KEY, amount decimal(30, 20), days set('mon', 'tue'), due datetime);
      INSERT INTO fee VALUES (1, 0.12345678901234567891, 'mon,tue', '0001-01-01'), (2, NULL, NULL, NULL)`;
    const { Fee } = await modelsOf("mysql", script, undefined, options);
    expect(await Fee.findAll({ order: ["id"], raw: true })).toEqual([
      { id: 1, amount: "0.12345678901234567891", days: "mon,tue", due: new Date("0001-01-01T00:00:00Z") },
      { id: 2, amount: null, days: null, due: null },
    ]);
  },
);

test("SQLite's 't' and 'f' are read, found and written", async () => {
  const { Login, stored } = await modelsOf("sqlite", fixture("rows", "sqlite-tf"));
  expect((await Login.findAll()).map(({ admin }) => admin)).toEqual([true, false, true, false]);
  expect(labels(await Login.findAll({ where: { admin: false } }))).toEqual(["u2", "u4"]);
  expect((await Login.create({ label: "u5" })).admin).toBe(false);
  await Login.create({ label: "u6", admin: true });
  expect(await stored("SELECT admin FROM login WHERE id > 4")).toEqual(["f", "t"]);
});

test("SQLite's spellings of a time read alike, and another instance reads as it did before", async () => {
  const { Chime, database } = await modelsOf("sqlite", fixture("rows", "sqlite-time-key"));
  const other = new Sequelize(database.url, { logging: false });
  onTestFinished(() => other.close());
  const Other = other.define("chime", { at: DataTypes.DATE }, { tableName: "chime", timestamps: false });
  const timesOf = async (model: typeof Other) =>
    (await model.findAll()).map((row) => (row.get("at") as Date).toJSON());
  const usual = await timesOf(Other);
  expect(usual).toContain(null);
  expect(await timesOf(Chime)).toEqual(Array(4).fill("2024-05-01T10:00:00.000Z"));
  expect(await timesOf(Other)).toEqual(usual);
});

test("text in a SQLite real reads as it is, and is not copied as NaN", async () => {
  const script = "CREATE TABLE item (id integer PRIMARY KEY, price real); INSERT INTO item VALUES (1, '1,5')";
  const { Item, stored } = await modelsOf("sqlite", script);
  const { price } = await Item.findByPk(1);
  expect(price).toBe("1,5");
  await expect(Item.create({ price })).rejects.toThrow("would be stored as NaN");
  await expect(Item.bulkCreate([{ price }])).rejects.toThrow("would be stored as NaN");
  await Item.create({ price: "2.5" });
  expect(await stored("SELECT price FROM item ORDER BY id")).toEqual(["1,5", "2.5"]);
});

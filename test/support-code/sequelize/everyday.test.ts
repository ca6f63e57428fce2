// What a JSON body, a conflict and a large insert meet, with and without safeguards.
import { describe, expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { hasServer } from "../../support/databases.js";
import { isFullRun } from "../../support/full-run.js";
import { dialectOf } from "../../support/schemas.js";
import { modelsOf, setups } from "./models.js";

const plain: Config = { safeguards: "needed" };
const older: Config[] = [{ edition: 2 }, { edition: 1 }];
const configs = [plain, ...older.slice(0, isFullRun ? 2 : 0)];
const servers = setups.filter(({ name }) => ["postgres", "mysql", "sqlite"].includes(name));

describe.for(servers)("on $name", ({ engine }) => {
  const time = engine === "mysql" ? "datetime" : "timestamp";
  const zones: Config[] = isFullRun ? [...configs, { ...plain, timeZone: "local" }] : configs;

  test.for(zones)("an ISO string is stored as the instant that it names, with %j", async (config) => {
    const list = engine === "postgres" ? ", breaks timestamp[]" : "";
    const { Shift } = await modelsOf(
      engine,
      `CREATE TABLE shift (id int PRIMARY KEY, at ${time}${list})`,
      config,
    );
    const at = "2024-05-01T12:00:00+02:00";
    await Shift.create({ id: 1, at, breaks: [at] });
    await Shift.bulkCreate([{ id: 2, at: "2024-05-01T10:00:00.000Z" }, { id: 3 }, { id: 4 }]);
    await Shift.update({ at }, { where: { id: 3 } });
    await Shift.upsert({ id: 4, at });
    const rows = await Shift.findAll({ order: ["id"] });
    expect(rows.map((row) => row.at)).toEqual(Array(4).fill(new Date(at)));
    if (list) expect(rows[0].breaks).toEqual([new Date(at)]);
  });
});

describe.for(servers.filter(({ engine }) => engine !== "postgres"))("on $name", ({ engine }) => {
  const key =
    dialectOf(engine) === "mysql" ? "char(36) DEFAULT uuid()" : "text DEFAULT (hex(randomblob(16)))";
  const members = `CREATE TABLE member (id ${key} NOT NULL PRIMARY KEY, email varchar(9) UNIQUE, label varchar(9));
    INSERT INTO member VALUES ('old', 'a', 'first')`;

  test.for(configs)("after a conflict no object has a key that no row has, with %j", async (config) => {
    const { Member, stored } = await modelsOf(engine, members, config);
    for (const label of ["second", "third"]) {
      const [upserted] = await Member.upsert({ email: "a", label });
      expect(upserted.id).toBe("old");
    }
    const [skipped, added] = await Member.bulkCreate([{ email: "a" }, { email: "b" }], {
      ignoreDuplicates: true,
    });
    const [merged] = await Member.bulkCreate([{ email: "b", label: "new" }], {
      updateOnDuplicate: ["label"],
    });
    const single = await Member.create({ email: "a" }, { ignoreDuplicates: true });
    for (const row of [skipped, merged, single])
      await expect(row.update({ label: "z" })).rejects.toThrow("no primary key");
    const [inserted] = await Member.upsert({ email: "c", label: "last" });
    expect(await stored("SELECT id, label FROM member ORDER BY email")).toEqual([
      "old third",
      `${added.id} new`,
      `${inserted.id} last`,
    ]);
  });

  test("a created object has the stored time, and never the SQL of a default", async () => {
    const { Note } = await modelsOf(
      engine,
      `CREATE TABLE note (id int PRIMARY KEY, made datetime NOT NULL DEFAULT CURRENT_TIMESTAMP,
        tags json DEFAULT ('[]'), total int DEFAULT (1 + 2))`,
      plain,
    );
    const rows = [await Note.create({ id: 1 }), ...(await Note.bulkCreate([{ id: 2 }, { id: 3, total: 4 }]))];
    const found = await Note.findAll({ order: ["id"] });
    expect(rows.map(({ made, tags }) => [made, tags])).toEqual(found.map(({ made }) => [made, []]));
    expect([...rows, ...found].map(({ total }) => total)).toEqual([undefined, undefined, 4, 3, 3, 4]);
  });
});

test.runIf(hasServer.mysql)(
  "5,000 rows with a uuid() key take one statement, and have their keys",
  async () => {
    const script = "CREATE TABLE voucher (id uuid NOT NULL DEFAULT uuid() PRIMARY KEY, number int)";
    const { Voucher, stored } = await modelsOf("mysql", script, plain);
    const sent: string[] = [];
    const values = Array.from({ length: 5000 }, (_, number) => ({ number }));
    const rows = await Voucher.bulkCreate(values, { logging: (sql: string) => sent.push(sql) });
    expect(sent).toHaveLength(1);
    expect(rows.map(({ id }) => id)).toEqual(await stored("SELECT id FROM voucher ORDER BY number"));
  },
);

describe.runIf(hasServer.postgres)("on postgres", () => {
  test.for(configs)("a large number that was never read is stored in JSON, with %j", async (config) => {
    const { Planet } = await modelsOf(
      "postgres",
      "CREATE TABLE planet (id serial PRIMARY KEY, facts jsonb)",
      config,
    );
    const earth = await Planet.create({ facts: { mass: 5.97e24, grains: 2 ** 62 } });
    await earth.update({ facts: { mass: 5.97e24 } });
    await (await earth.reload()).update({ facts: { ...earth.facts, moons: 1 } });
    expect((await earth.reload()).facts).toEqual({ mass: 5.97e24, moons: 1 });
  });

  test("by default, a skipped row leaves no object with a key that no row has", async () => {
    const script = "CREATE TABLE tag (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), label text UNIQUE)";
    const { Tag, stored } = await modelsOf(
      "postgres",
      `${script}; INSERT INTO tag (label) VALUES ('a')`,
      plain,
    );
    const rows = await Tag.bulkCreate([{ label: "a" }, { label: "b" }], { ignoreDuplicates: true });
    expect(rows.flatMap(({ id }) => id ?? [])).toEqual(await stored("SELECT id FROM tag WHERE label = 'b'"));
  });
});

test("a needed safeguard leaves the queries of other models as they are", async () => {
  const { Login, Lamp } = await modelsOf(
    "sqlite",
    `CREATE TABLE login (id integer PRIMARY KEY, admin boolean DEFAULT 'f');
    CREATE TABLE lamp (id integer PRIMARY KEY, lit boolean)`,
    plain,
  );
  const sent: string[] = [];
  const logging = (sql: string) => sent.push(sql.replace(/.*WHERE /, ""));
  await Login.unscoped().findAll({ where: { admin: true }, logging });
  await Lamp.findAll({ where: { lit: true }, logging });
  expect(sent).toEqual([expect.stringContaining("'t'"), "`Lamp`.`lit` = 1;"]);
});

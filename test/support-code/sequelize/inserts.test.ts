import { describe, expect, test } from "vitest";
import { hasServer } from "../../support/databases.js";
import { fixture } from "../../support/schemas.js";
import { modelsOf, setups } from "./models.js";

const keysOf = (rows: { id: unknown; label: string }[]) =>
  rows.map(({ id, label }) => `${id} ${label}`).sort();

describe.for(setups.filter(({ engine }) => engine !== "postgres"))("on $name", ({ engine, options }) => {
  const counter = engine === "sqlite" ? "integer PRIMARY KEY" : "bigint unsigned AUTO_INCREMENT PRIMARY KEY";
  const firsts = ["1", "1152921504606846977", ...(engine === "sqlite" ? [] : ["18446744073709551000"])];

  test("created rows have their own ids, however large and in whatever company", async () => {
    const { Post, stored, database } = await modelsOf(
      engine,
      `CREATE TABLE post (id ${counter}, label varchar(9) UNIQUE, made timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP)`,
      undefined,
      options,
    );
    for (const first of firsts) {
      await database.exec(`DELETE FROM post; INSERT INTO post (id, label) VALUES (${first}, 'old')`);
      const rows = await Post.bulkCreate([{ label: "a" }, { id: 100, label: "b" }, { label: "c" }]);
      rows.push(await Post.create({ label: "d" }));
      const found = await stored("SELECT CAST(id AS char) AS id, label FROM post WHERE label <> 'old'");
      expect(keysOf(rows)).toEqual(found.sort());
      expect(rows.map(({ made }) => made instanceof Date)).toEqual([true, true, true, true]);
    }
    const [skipped] = await Post.bulkCreate([{ label: "a" }, { label: "e" }], { ignoreDuplicates: true });
    await expect(skipped.update({ label: "z" })).rejects.toThrow("no primary key");
  });

  test("a key with a default comes back from bulkCreate, also without hooks", async () => {
    const key =
      engine === "sqlite" ? "text DEFAULT (hex(randomblob(8)))" : "datetime(6) DEFAULT CURRENT_TIMESTAMP(6)";
    const { Token, stored } = await modelsOf(
      engine,
      `CREATE TABLE token (id ${key} PRIMARY KEY, label varchar(9))`,
      undefined,
      options,
    );
    const [first] = await Token.bulkCreate([{ label: "a" }, { label: "b" }], { hooks: false });
    await first.update({ label: "c" });
    expect(await stored("SELECT label FROM token ORDER BY 1")).toEqual(["b", "c"]);
  });
});

const permits = `CREATE TABLE permit (id varchar(9) NOT NULL PRIMARY KEY, label varchar(9));
  CREATE TRIGGER fill BEFORE INSERT ON permit FOR EACH ROW SET NEW.id = concat('p', NEW.label);`;

test.for(setups.filter(({ engine }) => engine === "mysql"))(
  "$name returns the key that a trigger chose",
  async ({ options }) => {
    const { Permit } = await modelsOf("mysql", permits, undefined, options);
    const rows = [
      await Permit.create({ label: "a" }),
      ...(await Permit.bulkCreate([{ label: "b" }, { id: "x", label: "c" }])),
    ];
    expect(keysOf(rows)).toEqual(["pa a", "pb b", "pc c"]);
    await expect(Permit.bulkCreate([{ label: "d" }, { label: "a" }])).rejects.toThrow();
    expect(await Permit.count()).toBe(3);
  },
);

test.runIf(hasServer.mysql57)("MySQL refuses an insert whose key it would not tell", async () => {
  const { Permit, stored, warnings } = await modelsOf("mysql57", permits);
  expect(warnings).toMatchObject([{ code: "sequelize-key-required" }]);
  await expect(Permit.create({ label: "a" })).rejects.toThrow("sequelize-key-required");
  await expect(Permit.create({ id: "x", label: "b" })).rejects.toThrow("sequelize-key-required");
  await Permit.create({ id: "pc", label: "c" });
  expect(await stored("SELECT * FROM permit")).toEqual(["pc c"]);
});

describe.runIf(hasServer.postgres)("on postgres", () => {
  test("a trigger may fill the key", async () => {
    const { Permit } = await modelsOf("postgres", fixture("rows", "trigger-key"));
    expect((await Permit.create({ label: "a" })).id).toBe("72");
  });

  test.for(["serial", "uuid DEFAULT gen_random_uuid()"])(
    "after a skipped row, no object has the %s key of another",
    async (key) => {
      const { Tag, stored } = await modelsOf(
        "postgres",
        `CREATE TABLE tag (id ${key} PRIMARY KEY, label text UNIQUE, made timestamp)`,
      );
      const options = { ignoreDuplicates: true };
      const whole = await Tag.bulkCreate([{ label: "a" }, { label: "b" }], options);
      expect(keysOf(whole)).toEqual((await stored("SELECT id, label FROM tag")).sort());
      const rows = await Tag.bulkCreate([{ label: "a" }, { label: "c" }], options);
      expect(keysOf(rows)).toEqual(["undefined a", "undefined c"]);
      for (const row of rows) {
        await expect(row.update({ label: "z" })).rejects.toThrow("no primary key");
        await expect(row.destroy()).rejects.toThrow("undefined");
      }
      const id = key === "serial" ? 99 : "00000000-0000-4000-8000-000000000099";
      const [, given] = await Tag.bulkCreate([{ label: "b" }, { id, label: "d" }], options);
      await given.update({ label: "e" });
      expect(await stored("SELECT label FROM tag ORDER BY 1")).toEqual(["a", "b", "c", "e"]);
    },
  );

  test("a folder with no support code gives no object the key of another row either", async () => {
    const { Tag, stored } = await modelsOf(
      "postgres",
      "CREATE TABLE tag (id serial PRIMARY KEY, label text UNIQUE); INSERT INTO tag (label) VALUES ('a')",
    );
    const rows = await Tag.bulkCreate([{ label: "a" }, { label: "c" }], { ignoreDuplicates: true });
    for (const row of rows) await row.update({ label: "z" }).catch(() => undefined);
    expect(await stored("SELECT label FROM tag ORDER BY 1")).toEqual(["a", "c"]);
    expect(rows.map(({ id }) => id)).toEqual([null, null]);
  });

  const routes = {
    trigger: `CREATE FUNCTION route() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN INSERT INTO log_rest VALUES (new.*); RETURN NULL; END$$;
      CREATE TRIGGER route BEFORE INSERT ON log FOR EACH ROW EXECUTE FUNCTION route()`,
    rule: "CREATE RULE route AS ON INSERT TO log DO INSTEAD INSERT INTO log_rest VALUES (DEFAULT, new.at, new.label)",
  };
  test.for(Object.entries(routes))("a row that a %s sends elsewhere gets its key", async ([, route]) => {
    const { Log, stored } = await modelsOf(
      "postgres",
      `CREATE TABLE log (id serial PRIMARY KEY, at timestamptz NOT NULL DEFAULT now(), label text);
      CREATE TABLE log_rest () INHERITS (log); ${route}`,
    );
    const rows = [
      await Log.create({ label: "a" }),
      ...(await Log.bulkCreate([{ label: "b" }, { label: "c" }])),
    ];
    await rows[1].update({ label: "d" });
    expect(keysOf(rows)).toEqual(await stored("SELECT id, label FROM log_rest ORDER BY 1"));
    expect(rows[2].at).toBeInstanceOf(Date);
  });
});

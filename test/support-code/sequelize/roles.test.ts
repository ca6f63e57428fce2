import { describe, expect, test } from "vitest";
import type { Config } from "../../../src/index.js";
import { compile, generateProject } from "../../conformance/project.js";
import { sequelize as adapter } from "../../conformance/sequelize/adapter.js";
import { isFullRun } from "../../support/full-run.js";
import { writeFiles } from "../../support/scratch.js";
import { temporaryDatabase } from "../../support/temporary-database.js";
import { modelsOf, setups } from "./models.js";

const shouting = {
  postgres: `CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN new.loud := upper(new.name); RETURN new; END$$;
    CREATE TRIGGER shout BEFORE INSERT OR UPDATE ON member FOR EACH ROW EXECUTE FUNCTION shout();`,
  mysql: ["INSERT", "UPDATE"]
    .map(
      (event) =>
        `CREATE TRIGGER on_${event} BEFORE ${event} ON member FOR EACH ROW SET NEW.loud = upper(NEW.name);`,
    )
    .join(""),
  sqlite: ["INSERT", "UPDATE OF name"]
    .map(
      (event, at) =>
        `CREATE TRIGGER shout${at} AFTER ${event} ON member BEGIN UPDATE member SET loud = upper(name) WHERE id = NEW.id; END;`,
    )
    .join(""),
};

function tables(engine: keyof typeof shouting) {
  const time = engine === "postgres" ? "timestamptz" : "datetime";
  const id = engine === "mysql" ? "int AUTO_INCREMENT" : engine === "sqlite" ? "integer" : "serial";
  return `CREATE TABLE club (id ${id} PRIMARY KEY);
    CREATE TABLE member (id ${id} PRIMARY KEY, club_id int, name varchar(9), loud varchar(9), password varchar(9),
      kind varchar(9) NOT NULL DEFAULT 'guest' CHECK (kind IN ('guest', 'host')), made ${time} NOT NULL DEFAULT CURRENT_TIMESTAMP,
      updated_at ${time} NOT NULL, gone ${time}, revision int NOT NULL, FOREIGN KEY (club_id) REFERENCES club (id));
    ${shouting[engine]}`;
}

const config: Config = {
  safeguards: "needed",
  columns: {
    "*.made": { role: "created" },
    "*.updated_at": { role: "updated" },
    "*.gone": { role: "deleted" },
    "*.revision": { role: "version" },
    "*.loud": { role: "computed" },
    "*.password": { hidden: true },
    "member.name": { options: { validate: { len: [1, 3] } } },
  },
  navigations: { "Club.members": { options: { scope: { kind: "guest" } } } },
};

const hosts: Config = {
  inheritance: [
    {
      strategy: "table-per-hierarchy",
      table: "member",
      discriminator: "kind",
      subclasses: { Host: { value: "host" } },
    },
  ],
};

const chosen = setups.filter(({ name }) => (isFullRun ? Object.keys(shouting) : ["sqlite"]).includes(name));

describe.for(chosen)("on $name", ({ engine }) => {
  const script = tables(engine as "sqlite");

  test.for([
    ["Member", config],
    ["Member", { ...config, safeguards: "all" }],
    ["Host", { ...config, ...hosts }],
  ] as const)("roles are Sequelize's own features on %s (%#)", async ([name, given]) => {
    const { [name]: Member, database, stored } = await modelsOf(engine, script, given);
    const [member] = await Member.bulkCreate([{ name: "a", loud: "no" }], { validate: true });
    expect(member.get()).toEqual(expect.objectContaining({ loud: "A", revision: 0, made: expect.any(Date) }));
    await database.exec("UPDATE member SET updated_at = '2001-01-01 00:00:00'");
    const stale = await Member.findOne();
    await member.update({ name: "b", loud: "no" });
    expect(await Member.findOne()).toMatchObject({
      updatedAt: member.updatedAt,
      made: member.made,
      revision: 1,
    });
    expect(member.loud).toBe("B");
    await expect(stale.update({ name: "c" })).rejects.toThrow("stale");
    await member.destroy();
    expect(await Member.count()).toBe(0);
    expect(await stored("SELECT name FROM member WHERE gone IS NOT NULL")).toEqual(["b"]);
  });

  test("a hidden column is neither loaded nor serialised, and options and labels hold", async () => {
    const { Club, Member } = await modelsOf(engine, script, config);
    const members = [{ password: "secret" }];
    const club = await Club.create({ members }, { include: "members" });
    expect(JSON.stringify([club, club.members])).not.toContain("secret");
    expect((await Club.findOne({ include: "members" })).members[0].password).toBeUndefined();
    expect((await Member.unscoped().findOne()).password).toBe("secret");

    await Member.create({ clubId: club.id, kind: "host" });
    expect(await club.countMembers()).toBe(1);
    await expect(Member.build({ name: "long" }).validate()).rejects.toThrow("len on name");
    await expect(Member.build({ kind: "other" }).validate()).rejects.toThrow("isIn on kind");
  });
});

test.runIf(isFullRun)("with roles and real enums, a row needs no value in the types either", async () => {
  const { url } = await temporaryDatabase("sqlite", tables("sqlite"));
  const project = await generateProject(adapter, "schema", url, { ...config, ...hosts, enums: "enum" });
  const usage = `import { Host, Member, MemberKind } from "./index.js";
    export const kind: MemberKind.Host = Host.build({}).kind;
    // @ts-expect-error Only the server writes it.
    void Member.create({ loud: "A" });`;
  writeFiles(project.folder, { "src/usage.ts": usage });
  expect(await compile(project, { moduleSystem: "esm", emit: false })).toEqual([]);
});

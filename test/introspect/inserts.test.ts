import { describe, expect, it } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { keyFilling } from "../../src/targets/shared/key-filling.js";
import { hasServer } from "../support/databases.js";
import { catalogFor, mysqlEngines } from "./database.js";
import { fieldOf, namesOf } from "./read.js";

const marked = ({ tables }: Catalog, fact: "hasInsertTrigger" | "routesInserts" | "hasUpdateTrigger") =>
  namesOf(tables.filter((table) => table[fact]));

/** How the first column of each table is filled. */
const fillings = ({ tables }: Catalog) =>
  Object.fromEntries(tables.map((table) => [table.name, keyFilling(table, table.columns[0]!)]));

const triggerFunction = (name: string, body: string) =>
  `CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN ${body} END$$;`;

const triggered = (table: string, when: string, call = "keep", each = "ROW") => `
  CREATE TABLE IF NOT EXISTS ${table} (id int);
  CREATE TRIGGER t ${when} ON ${table} FOR EACH ${each} EXECUTE FUNCTION ${call}();`;

describe("inserts on PostgreSQL", () => {
  it("meet only enabled row triggers that run before them, on the table or a partition", async () => {
    const catalog = await catalogFor(
      "postgres",
      `${triggerFunction("keep", "RETURN NEW;")}
      ${triggered("plain", "BEFORE UPDATE OR INSERT")} ${triggered("late", "AFTER INSERT")}
      ${triggered("edited", "BEFORE UPDATE")} ${triggered("whole", "BEFORE INSERT", "keep", "STATEMENT")}
      ${triggered("off", "BEFORE INSERT")} ALTER TABLE off DISABLE TRIGGER t;
      ${triggered("replica", "BEFORE INSERT")} ALTER TABLE replica ENABLE REPLICA TRIGGER t;
      ${triggered("always", "BEFORE INSERT")} ALTER TABLE always ENABLE ALWAYS TRIGGER t;
      CREATE TABLE parted (id int) PARTITION BY RANGE (id);
      CREATE TABLE middle PARTITION OF parted DEFAULT PARTITION BY RANGE (id);
      CREATE TABLE leaf PARTITION OF middle DEFAULT; ${triggered("leaf", "BEFORE INSERT")}
      CREATE TABLE keyed (id int PRIMARY KEY DEFERRABLE, a int UNIQUE, b int REFERENCES keyed (a));
      CREATE TABLE parent (id int); CREATE TABLE heir () INHERITS (parent); ${triggered("heir", "BEFORE INSERT")}`,
    );
    expect(marked(catalog, "hasInsertTrigger")).toEqual(["always", "heir", "parted", "plain"]);
    expect(marked(catalog, "routesInserts")).toEqual([]);
    expect(marked(catalog, "hasUpdateTrigger")).toEqual(["edited", "plain"]);
  });

  it("are routed by a rule, or by a trigger that inserts elsewhere and returns no row", async () => {
    const rule = (table: string, how: string) => `CREATE TABLE ${table} (id int);
      CREATE RULE r AS ON INSERT TO ${table} WHERE new.id > 0 DO ${how} INSERT INTO other VALUES (new.id);`;
    const catalog = await catalogFor(
      "postgres",
      `CREATE TABLE other (id int);
      ${triggerFunction("move", "INSERT INTO other VALUES (NEW.*); RETURN NULL;")}
      ${triggerFunction("clear", "EXECUTE 'INSERT INTO other VALUES (1)'; NEW := NULL; RETURN NEW;")}
      ${triggerFunction("copy", "INSERT INTO other VALUES (NEW.*); /* RETURN NULL */ RETURN NEW;")}
      ${triggerFunction("skip", "IF NEW.id < 0 THEN RETURN NULL; END IF; RETURN NEW;")}
      ${triggered("moved", "BEFORE INSERT", "move")} ${triggered("cleared", "BEFORE INSERT", "clear")}
      ${triggered("copied", "BEFORE INSERT", "copy")} ${triggered("filtered", "BEFORE INSERT", "skip")}
      ${triggered("audited", "AFTER INSERT", "move")}
      ${rule("ruled", "INSTEAD")} ${rule("also", "ALSO")}
      ${rule("off", "INSTEAD")} ALTER TABLE off DISABLE RULE r;`,
    );
    expect(marked(catalog, "routesInserts")).toEqual(["cleared", "moved", "ruled"]);
  });

  it("may leave out a key that the server fills", async () => {
    const catalog = await catalogFor(
      "postgres",
      `CREATE SEQUENCE s; CREATE DOMAIN token AS uuid DEFAULT gen_random_uuid();
      CREATE TABLE numbered (id serial); CREATE TABLE drawn (id int DEFAULT nextval('s'));
      CREATE TABLE random (id uuid DEFAULT gen_random_uuid()); CREATE TABLE typed (id token);
      CREATE TABLE fixed (id int DEFAULT 1); CREATE TABLE given (id int);
      CREATE TABLE computed (id int GENERATED ALWAYS AS (n + 1) STORED, n int);
      ${triggerFunction("keep", "RETURN NEW;")} ${triggered("filled", "BEFORE INSERT")}`,
    );
    expect(fillings(catalog)).toStrictEqual({
      numbered: "identity",
      drawn: "sequence",
      random: "default",
      typed: "default",
      fixed: "constant",
      given: undefined,
      computed: "generated",
      filled: "trigger",
    });
  });
});

describe.skipIf(!hasServer.mysql)("inserts on MariaDB and MySQL", () => {
  it.for(mysqlEngines)(
    "meet the triggers that run before them on %s, even over a constant default",
    async (engine) => {
      const catalog = await catalogFor(
        engine,
        `CREATE TABLE filled (id char(36) DEFAULT '' PRIMARY KEY); CREATE TABLE other (id int);
      CREATE TRIGGER a BEFORE INSERT ON filled FOR EACH ROW SET new.id = uuid();
      CREATE TRIGGER b AFTER INSERT ON other FOR EACH ROW SET @n = 1;
      CREATE TRIGGER c BEFORE UPDATE ON other FOR EACH ROW SET @n = 1`,
      );
      expect(fillings(catalog)).toStrictEqual({ filled: "trigger", other: undefined });
      expect(marked(catalog, "hasUpdateTrigger")).toEqual(["other"]);
    },
  );

  it("pass over invisible columns", async () => {
    const script = "CREATE TABLE t (id int AUTO_INCREMENT INVISIBLE PRIMARY KEY, a int, b int INVISIBLE)";
    const catalog = await catalogFor("mysql", script);
    expect(fieldOf(catalog, "t", "invisible")).toEqual({ id: true, b: true });
    expect(fillings(catalog)).toEqual({ t: "identity" });
  });
});

describe("inserts on SQL Server", () => {
  it("meet only enabled triggers that run instead of them", async () => {
    const trigger = (table: string, when: string) =>
      `CREATE TABLE ${table} (id int);\nGO\nCREATE TRIGGER on_${table} ON ${table} ${when} AS SET NOCOUNT ON;\nGO\n`;
    const catalog = await catalogFor(
      "mssql",
      trigger("filled", "INSTEAD OF UPDATE, INSERT") +
        trigger("late", "AFTER INSERT") +
        trigger("kept", "INSTEAD OF DELETE") +
        trigger("idle", "INSTEAD OF INSERT") +
        "ALTER TABLE idle DISABLE TRIGGER on_idle;",
    );
    expect(marked(catalog, "hasInsertTrigger")).toEqual(["filled"]);
    expect(marked(catalog, "hasUpdateTrigger")).toEqual(["filled"]);
  });
});

it("a trigger on SQLite fills no key, and is told by its event", async () => {
  const catalog = await catalogFor(
    "sqlite",
    `CREATE TABLE edited (id text); CREATE TABLE added (id text);
    CREATE TRIGGER "insert" AFTER UPDATE OF id ON EDITED BEGIN INSERT INTO added VALUES (1); END;
    CREATE TRIGGER "update" BEFORE INSERT ON added BEGIN UPDATE edited SET id = 1; END`,
  );
  expect(marked(catalog, "hasInsertTrigger")).toEqual([]);
  expect(marked(catalog, "hasUpdateTrigger")).toEqual(["edited"]);
});
